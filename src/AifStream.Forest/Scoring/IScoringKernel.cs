namespace AifStream.Forest;

/// <summary>
/// Walks records down trees. Every kernel does the same operations in the same order, so all agree to the bit.
/// </summary>
internal interface IScoringKernel
{
    /// <summary>Adds each record's path length in each of <paramref name="trees"/> to its sum in the tile.</summary>
    void AddPathLengths(ReadOnlySpan<Tree> trees, ScoringMethod method, RecordTile tile);
}
