using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace AifStream.Kafka;

/// <summary>
/// A restored partition at work: it scores what arrives, and moves its checkpoint as outputs are acknowledged.
/// </summary>
internal sealed partial class PartitionLoop : IDisposable
{
    private static readonly TimeSpan BusyWait = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan IdleWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan QuietObstacle = TimeSpan.FromSeconds(1);

    private readonly int _partition;
    private readonly Action<Checkpoint> _offer;
    private readonly ILogger _logger;
    private readonly CancellationToken _abandoned;
    private readonly Outbox _outbox;
    private readonly BatchScorer _scorer;
    private readonly SnapshotSchedule _snapshots;
    private readonly Throttle _obstacleWarnings = new(TimeSpan.FromSeconds(30));
    private Checkpoint _checkpoint;

    public PartitionLoop(
        int partition,
        RestoredPartition start,
        Action<Checkpoint> offer,
        WorkerContext context,
        CancellationToken abandoned)
    {
        (_partition, _offer, _logger, _abandoned) = (partition, offer, context.Logger, abandoned);
        _outbox = new Outbox(partition, context, abandoned);
        _scorer = new BatchScorer(partition, start, _outbox, context);
        _snapshots = new SnapshotSchedule(start, context.Options, abandoned);
        StartOffset = start.Snapshot.Rank.Offset;
        _checkpoint = new Checkpoint(start.PublishFrom, start.Snapshot.Rank, start.Snapshot.StatePartition);
        offer(_checkpoint);
    }

    public long StartOffset { get; }

    public TimeSpan ScoringFor => _scorer.ScoringFor;

    private bool IsSettled => _outbox.OldestPending is null && !_snapshots.IsBusy;

    public void Run(Inbox inbox, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            if (inbox.Take(IsSettled ? IdleWait : BusyWait) is { } batch)
            {
                Process(batch, stop);
                inbox.Return(batch);
            }

            Advance(isLast: false);
        }

        for (Advance(isLast: true); !IsSettled; Advance(isLast: true))
        {
            _abandoned.Sleep(BusyWait);
        }
    }

    public void Dispose()
    {
        _scorer.Dispose();
        _outbox.Dispose();
    }

    // While Schema Registry is away the same message is tried again. The inbox fills meanwhile, which pauses fetching.
    private void Process(MessageBatch batch, CancellationToken stop)
    {
        var (next, progressAt) = (_scorer.Process(batch, 0), Stopwatch.GetTimestamp());
        while (next < batch.Count && !stop.IsCancellationRequested)
        {
            if (_scorer.Obstacle is { } obstacle)
            {
                var isLasting = Stopwatch.GetElapsedTime(progressAt) > QuietObstacle;
                if (isLasting && _obstacleWarnings.IsDue())
                {
                    LogWaiting(_partition, _scorer.Position, obstacle);
                }

                Advance(isLast: false);
                stop.WaitHandle.WaitOne(isLasting ? IdleWait : BusyWait);
            }

            var reached = _scorer.Process(batch, next);
            (next, progressAt) = (reached, reached > next ? Stopwatch.GetTimestamp() : progressAt);
        }
    }

    private void Advance(bool isLast)
    {
        _abandoned.ThrowIfCancellationRequested();
        _outbox.Settle();
        var acknowledged = _outbox.OldestPending ?? _scorer.Position;
        _snapshots.Advance(_scorer.Position, acknowledged, isLast);
        if (acknowledged > _checkpoint.Offset || _snapshots.Newest.Rank != _checkpoint.Snapshot)
        {
            // While it catches up with a former owner, that owner's offset stands.
            var offset = Math.Max(acknowledged, _checkpoint.Offset);
            _checkpoint = _checkpoint with { Offset = offset, Snapshot = _snapshots.Newest.Rank };
            _offer(_checkpoint);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Partition {Partition} waits at offset {Offset} and will try again: {Reason}")]
    private partial void LogWaiting(int partition, long offset, string reason);
}
