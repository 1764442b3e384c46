using AifStream.Detection;
using AifStream.Formats;

namespace AifStream.Worker.Files;

/// <summary>A batch of a file's rows and what the detector made of them. Its buffers are reused afterwards.</summary>
/// <param name="rows">The records with their row numbers and labels, and the rows that could not be decoded.</param>
/// <param name="verdicts">One verdict for each record.</param>
/// <param name="swaps">The models that went live in this batch. Each verdict names the model that it came from.</param>
internal readonly ref struct ScoredRows(RowBatch rows, ReadOnlySpan<Verdict> verdicts, IReadOnlyList<ModelSwap> swaps)
{
    public RowBatch Rows { get; } = rows;

    public ReadOnlySpan<Verdict> Verdicts { get; } = verdicts;

    public IReadOnlyList<ModelSwap> Swaps { get; } = swaps;
}
