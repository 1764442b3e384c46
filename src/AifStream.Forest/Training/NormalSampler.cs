namespace AifStream.Forest;

/// <summary>Draws the normals of cuts from a sensitivity model, at an extension level. Not thread-safe.</summary>
internal sealed class NormalSampler(SensitivityModel model, int? extensionLevel)
{
    private readonly SensitivityComponent[] _components = [.. model.Components];
    private readonly double[] _draws = new double[model.Features.Count];

    /// <summary>The most features that one normal uses.</summary>
    public int MostFeatures { get; } = extensionLevel + 1 ?? model.Features.Count;

    public bool IsMixture => _components.Length > 1;

    /// <summary>Draws one normal, as rising feature numbers and their weights, and returns how many it uses.</summary>
    public int Draw(Span<int> features, Span<float> weights, ref SplitMix random)
    {
        var component = _components.Length == 1 ? _components[0] : Choose(random.NextUnit());

        // Only features that the component heeds are kept: a cut on the others would have no direction.
        var count = Math.Min(MostFeatures, component.HeededFeatures.Length);
        ChooseInOrder(component.HeededFeatures, features[..count], ref random);

        if (component.Factor is not { } factor)
        {
            random.FillNormal(_draws.AsSpan(0, count));
            for (var i = 0; i < count; i++)
            {
                weights[i] = (float)(component.Deviations[features[i]] * _draws[i]);
            }

            return count;
        }

        random.FillNormal(_draws);
        for (var i = 0; i < count; i++)
        {
            var (row, sum) = (factor[features[i]], 0.0);
            for (var j = 0; j < row.Length; j++)
            {
                sum += row[j] * _draws[j];
            }

            weights[i] = (float)sum;
        }

        return count;
    }

    // Floyd's sampling, whose cost follows the number chosen and not the number of features.
    private static void ChooseInOrder(int[] from, Span<int> chosen, ref SplitMix random)
    {
        if (chosen.Length == from.Length)
        {
            from.CopyTo(chosen);
            return;
        }

        for (var i = 0; i < chosen.Length; i++)
        {
            var last = from.Length - chosen.Length + i;
            var pick = from[random.NextBelow(last + 1)];
            chosen[i] = chosen[..i].Contains(pick) ? from[last] : pick;
        }

        chosen.Sort();
    }

    private SensitivityComponent Choose(double unit)
    {
        foreach (var component in _components)
        {
            unit -= component.Weight;
            if (unit < 0)
            {
                return component;
            }
        }

        return _components[^1];
    }
}
