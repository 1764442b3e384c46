using System.Globalization;
using System.Text;

namespace AifStream.Kafka;

/// <summary>One input partition's keys: <c>group/topic/partition/epoch/offset/checksum/part/parts</c>.</summary>
internal sealed class SnapshotKeys(string group, string topic, int partition)
{
    private const int MostParts = 1 << 22;

    // A group's name may hold a slash, and a topic's may not.
    private readonly byte[] _prefix =
        Encoding.UTF8.GetBytes(FormattableString.Invariant($"{Uri.EscapeDataString(group)}/{topic}/{partition}/"));

    /// <summary>The key of one part, counted from 1.</summary>
    public byte[] KeyOf(SnapshotId id, int part) =>
        [.. _prefix, .. Encoding.UTF8.GetBytes(FormattableString.Invariant($"{id}/{part}/{id.Parts}"))];

    /// <summary>What a key names, or null if it is not one of this input partition's.</summary>
    public (SnapshotId Id, int Part)? Parse(ReadOnlySpan<byte> key, int statePartition) =>
        key.StartsWith(_prefix)
        && Encoding.UTF8.GetString(key[_prefix.Length..]).Split('/') is [var e, var o, var sum, var p, var n]
        && long.TryParse(e, NumberStyles.None, CultureInfo.InvariantCulture, out var epoch)
        && long.TryParse(o, NumberStyles.None, CultureInfo.InvariantCulture, out var offset)
        && ulong.TryParse(sum, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var checksum)
        && int.TryParse(p, NumberStyles.None, CultureInfo.InvariantCulture, out var part)
        && int.TryParse(n, NumberStyles.None, CultureInfo.InvariantCulture, out var parts)
        && part >= 1 && part <= parts && parts <= MostParts
            ? (new SnapshotId(new SnapshotRank(epoch, offset), checksum, parts, statePartition), part)
            : null;
}
