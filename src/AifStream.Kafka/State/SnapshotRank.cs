namespace AifStream.Kafka;

/// <summary>A snapshot's place in its partition's history, whenever and by whomever it was written.</summary>
/// <param name="Epoch">
/// Grows each time the history breaks: at a first start, a reset, a change of settings. Within one epoch, every worker
/// has the same state at the same offset.
/// </param>
/// <param name="Offset">The first input offset that the state has not seen.</param>
internal readonly record struct SnapshotRank(long Epoch, long Offset)
{
    public bool IsBefore(SnapshotRank other) => Epoch != other.Epoch ? Epoch < other.Epoch : Offset < other.Offset;
}
