namespace AifStream.Detection;

/// <summary>The <c>Alerts</c> section of the settings.</summary>
public sealed record AlertOptions
{
    /// <summary>The share of normal records that score at or below the threshold. Default 0.999; between 0 and 1.</summary>
    public double Quantile { get; init; } = 0.999;
}
