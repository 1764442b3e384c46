using System.Diagnostics;

namespace AifStream.Kafka;

/// <summary>
/// Takes a partition's snapshots when they are due, holds each back until the outputs before it are acknowledged, and
/// writes it while scoring goes on. Only the partition's thread calls it.
/// </summary>
internal sealed class SnapshotSchedule(RestoredPartition start, KafkaOptions options, CancellationToken abandoned)
{
    private (long Offset, SnapshotEnvelope Envelope)? _held;
    private Task<SnapshotId>? _writing;
    private long _takenAt = Stopwatch.GetTimestamp();

    /// <summary>The newest snapshot that the brokers hold whole.</summary>
    public SnapshotId Newest { get; private set; } = start.Snapshot;

    public bool IsBusy => _held is not null || _writing is not null;

    /// <param name="position">The first offset that the detector has not seen.</param>
    /// <param name="acknowledged">The first offset with an output that is not acknowledged.</param>
    /// <param name="isLast">Whether the partition is being given up, so that any progress is worth saving.</param>
    public void Advance(long position, long acknowledged, bool isLast)
    {
        if (_writing is { IsCompleted: true })
        {
            (Newest, _writing) = (_writing.GetAwaiter().GetResult(), null);
        }

        if (!IsBusy && IsDue(position - Newest.Rank.Offset, isLast))
        {
            _held = (position, new SnapshotEnvelope(start.TopicId, start.Detector.Snapshot()));
            _takenAt = Stopwatch.GetTimestamp();
        }

        if (_held is var (offset, envelope) && offset <= acknowledged)
        {
            var rank = Newest.Rank with { Offset = offset };
            (_held, _writing) = (null, Task.Run(() => start.Writer.WriteAsync(rank, envelope, abandoned)));
        }
    }

    private bool IsDue(long unsaved, bool isLast) => unsaved > 0 && (isLast
        || unsaved >= options.SnapshotEvery
        || Stopwatch.GetElapsedTime(_takenAt) >= options.SnapshotInterval);
}
