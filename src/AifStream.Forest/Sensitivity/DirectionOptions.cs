namespace AifStream.Forest;

/// <summary>A direction in which features move together, and how much it matters.</summary>
public sealed record DirectionOptions
{
    /// <summary>How far each named feature moves, in its own spreads. Only the proportions count.</summary>
    public IReadOnlyDictionary<string, double> Vector { get; init; } = new Dictionary<string, double>();

    /// <summary>The sensitivity α along the direction, against 1 across it. Default 1; 0 or more.</summary>
    public double Sensitivity { get; init; } = 1;
}
