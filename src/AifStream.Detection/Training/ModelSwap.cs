namespace AifStream.Detection;

/// <summary>A model going live.</summary>
/// <param name="Model">Its number.</param>
/// <param name="Threshold">Its threshold.</param>
/// <param name="TrainingRows">How many of the window's records it was made from.</param>
/// <param name="Drift">
/// How far each feature's centre lies from the last model's, in that model's spreads. Empty for a first model.
/// </param>
public sealed record ModelSwap(long Model, double Threshold, int TrainingRows, IReadOnlyList<double> Drift);
