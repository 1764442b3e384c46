namespace AifStream.Forest;

/// <summary>A mean found by sampling.</summary>
/// <param name="Value">The mean of the samples.</param>
/// <param name="StandardError">How far from the true mean that is likely to be, as a standard deviation.</param>
public readonly record struct Estimate(double Value, double StandardError);
