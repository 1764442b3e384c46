namespace AifStream.Forest;

/// <summary>Matches names as people type them.</summary>
public static class Names
{
    /// <summary>
    /// Where <paramref name="name"/> stands in <paramref name="names"/>, or -1. An exact match wins; otherwise
    /// letter case and surrounding spaces do not count.
    /// </summary>
    public static int IndexOf(IReadOnlyList<string> names, string name)
    {
        var loose = -1;
        for (var i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
            {
                return i;
            }

            if (loose < 0 && names[i].AsSpan().Trim().Equals(name.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase))
            {
                loose = i;
            }
        }

        return loose;
    }

    /// <summary>
    /// The one of <paramref name="names"/> that <paramref name="name"/> is likely a slip for, if any.
    /// </summary>
    public static string? Nearest(IEnumerable<string> names, string name) => names
        .Select(known => (Name: known, Edits: EditDistance(known.ToUpperInvariant(), name.ToUpperInvariant())))
        .Where(match => match.Edits <= Math.Max(2, Math.Max(name.Length, match.Name.Length) / 2))
        .OrderBy(match => match.Edits)
        .Select(match => match.Name)
        .FirstOrDefault();

    private static int EditDistance(string from, string to)
    {
        var costs = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = costs[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var replace = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replace, Math.Min(costs[j], costs[j - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
