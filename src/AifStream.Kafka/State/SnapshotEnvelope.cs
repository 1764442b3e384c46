using System.IO.Hashing;
using System.Text;
using AifStream.Detection;

namespace AifStream.Kafka;

/// <summary>
/// A detector's snapshot as the state topic holds it: a version byte, the length and text of the input topic's id,
/// then the detector's own bytes.
/// </summary>
/// <param name="TopicId">The topic that its offset counts in; empty where the brokers give topics no id.</param>
/// <param name="State">What <see cref="Detector.Snapshot"/> returned.</param>
internal sealed record SnapshotEnvelope(string TopicId, ReadOnlyMemory<byte> State)
{
    private const byte Version = 1;

    /// <summary>
    /// Covers the rank as well as the bytes, because a state with the wrong offset would go wrong in silence.
    /// </summary>
    public static ulong Checksum(SnapshotRank rank, ReadOnlySpan<byte> bytes) =>
        XxHash3.HashToUInt64(bytes, seed: unchecked((rank.Epoch * 1_000_003) + rank.Offset));

    /// <summary>Reads bytes whose checksum was right. Returns null if a newer version wrote them.</summary>
    public static SnapshotEnvelope? Parse(byte[] bytes) => bytes is [Version, var length, ..] && bytes.Length >= 2 + length
        ? new(Encoding.UTF8.GetString(bytes, 2, length), bytes.AsMemory(2 + length))
        : null;

    public byte[] ToBytes()
    {
        var id = Encoding.UTF8.GetBytes(TopicId);
        return [Version, checked((byte)id.Length), .. id, .. State.Span];
    }
}
