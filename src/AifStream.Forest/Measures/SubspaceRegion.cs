namespace AifStream.Forest;

/// <summary>The directions that some features span; with no names, that all of them span.</summary>
internal sealed class SubspaceRegion(string[]? names) : DirectionRegion
{
    internal override IEnumerable<double[]> Draw(IReadOnlyList<string> features, SplitMix random)
    {
        if (names?.SelectMany(name => SettingChecks.KnownFeature("", name, features)).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException(unknown.Message);
        }

        int[] moving = [.. (names ?? features).Select(name => Names.IndexOf(features, name)).Distinct()];
        var draws = new double[moving.Length];
        while (true)
        {
            random.FillNormal(draws);
            var direction = new double[features.Count];
            for (var i = 0; i < moving.Length; i++)
            {
                direction[moving[i]] = draws[i];
            }

            yield return direction;
        }
    }
}
