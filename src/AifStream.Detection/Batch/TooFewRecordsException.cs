using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>There are too few usable records to fit a model to.</summary>
/// <param name="usable">How many records had every feature.</param>
/// <param name="total">How many records there were.</param>
public sealed class TooFewRecordsException(int usable, int total) : Exception(
    $"A model needs at least {ForestTrainer.LeastRows} usable records, but got {usable}"
    + (usable < total ? $" of {total}: the others were rejected, or their keys were still warming up." : "."));
