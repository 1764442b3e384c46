namespace AifStream.Forest;

/// <summary>One Gaussian of a mixture.</summary>
public sealed record MixtureOptions
{
    /// <summary>Its share of the cuts, against the other parts' weights. Default 1; 0 or more.</summary>
    public double Weight { get; init; } = 1;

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
}
