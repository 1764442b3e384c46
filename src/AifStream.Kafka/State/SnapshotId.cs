namespace AifStream.Kafka;

/// <summary>
/// Names one snapshot. It is part of every key, so no snapshot ever overwrites another: not a half-written one, and
/// not one from a former owner. Old ones go only by tombstone.
/// </summary>
/// <param name="Rank">Its place in the partition's history.</param>
/// <param name="Checksum">XXH3 of all its bytes.</param>
/// <param name="Parts">How many messages it is split into.</param>
/// <param name="StatePartition">The partition of the state topic that holds them.</param>
internal readonly record struct SnapshotId(SnapshotRank Rank, ulong Checksum, int Parts, int StatePartition)
{
    public override string ToString() => FormattableString.Invariant($"{Rank.Epoch}/{Rank.Offset}/{Checksum:x16}");
}
