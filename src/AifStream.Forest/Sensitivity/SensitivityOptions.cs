namespace AifStream.Forest;

/// <summary>The <c>Sensitivity</c> section of the settings: which deviations matter. By default, all equally.</summary>
public sealed record SensitivityOptions
{
    /// <summary>The sensitivity α of each named feature, 0 or more. The others have 1.</summary>
    public IReadOnlyDictionary<string, double> Features { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// Directions that matter more or less than those across them. Combines with the features' sensitivities.
    /// </summary>
    public IReadOnlyList<DirectionOptions> Directions { get; init; } = [];

    /// <summary>
    /// The matrix A itself, as rows in feature order: symmetric and positive semi-definite. Stands alone.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; init; } = [];

    /// <summary>Several sensitivities, of which each cut follows one, chosen by weight. Stands alone.</summary>
    public IReadOnlyList<MixtureOptions> Mixture { get; init; } = [];

    /// <summary>Everything wrong with these options.</summary>
    /// <param name="features">The features' names. Without them, what depends on them is left unchecked.</param>
    public IEnumerable<SettingError> Validate(IReadOnlyList<string>? features = null) =>
        SensitivityChecks.Check(this, features);

    /// <summary>
    /// The mixture's parts, or the one Gaussian as a mixture of one, each with its key in the settings.
    /// </summary>
    internal IEnumerable<(string Key, MixtureOptions Part)> Parts() => Mixture.Count > 0
        ? Mixture.Select((part, i) => ($"Sensitivity:Mixture:{i}", part))
        : [("Sensitivity", new() { Features = Features, Directions = Directions, Covariance = Covariance })];
}
