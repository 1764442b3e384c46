namespace AifStream.Benchmarks;

/// <summary>The bounds that a figure must lie within.</summary>
internal sealed record Goal(double? Least = null, double? Most = null)
{
    public bool IsMet(double value) => value >= (Least ?? double.MinValue) && value <= (Most ?? double.MaxValue);

    public string Describe(string format) => (Least?.ToString(format, null), Most?.ToString(format, null)) switch
    {
        ({ } least, { } most) => $"{least} to {most}",
        ({ } least, _) => $"≥ {least}",
        var (_, most) => $"≤ {most}",
    };
}
