namespace AifStream.Forest;

/// <summary>The <c>Sensitivity</c> section of the settings: which deviations matter. By default, all equally.</summary>
public sealed record SensitivityOptions
{
    /// <summary>The sensitivity α of each named feature; the others have 1.</summary>
    public IReadOnlyDictionary<string, double> Features { get; init; } = new Dictionary<string, double>();
}
