namespace AifStream.Kafka;

/// <summary>
/// One assigned partition, on a thread of its own: it restores, scores until it is told to stop, and then drains.
/// The polling thread fills its inbox and commits its checkpoint.
/// </summary>
internal sealed class PartitionTask : IDisposable
{
    private readonly WorkerContext _context;
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abandon = new();
    private volatile Checkpoint? _checkpoint;
    private volatile PartitionLoop? _loop;

    /// <param name="partition">The input partition.</param>
    /// <param name="offsets">The group's offsets.</param>
    /// <param name="context">What the partitions share.</param>
    /// <param name="rewoundTo">Where the input was seen to go back to, if it did so under this worker.</param>
    public PartitionTask(int partition, GroupOffsets offsets, WorkerContext context, long? rewoundTo = null)
    {
        (Partition, _context) = (partition, context);
        Inbox = new Inbox(context.Settings.BatchSize, context.Budget);
        var (stop, abandoned) = (_stop.Token, _abandon.Token);
        Ended = context.Supervisor.Start(() => Run(offsets, rewoundTo, stop, abandoned), abandoned);
    }

    public int Partition { get; }

    public Inbox Inbox { get; }

    public Task Ended { get; }

    /// <summary>The first offset that it wants; null while it is restoring.</summary>
    public long? StartOffset => _loop?.StartOffset;

    /// <summary>What may be committed now.</summary>
    public Checkpoint? Checkpoint => _checkpoint;

    /// <summary>Whether it is stuck in the detector. Waiting for brokers or a registry does not count.</summary>
    public bool IsStuck => _loop?.ScoringFor > TimeSpan.FromMinutes(5);

    /// <summary>Has it leave its unread messages, wait for its outputs, and write a last snapshot.</summary>
    public void Stop()
    {
        _stop.Cancel();
        Inbox.Wake();
    }

    /// <summary>Has it give up at once, if it has not ended yet.</summary>
    public void Dispose()
    {
        _abandon.Cancel();
        Stop();
        Ended.ContinueWith(
            _ =>
            {
                _stop.Dispose();
                _abandon.Dispose();
            },
            TaskScheduler.Default);
    }

    private void Run(GroupOffsets offsets, long? rewoundTo, CancellationToken stop, CancellationToken abandoned)
    {
        void Offer(Checkpoint checkpoint) => _checkpoint = checkpoint;

        RestoredPartition start;
        try
        {
            start = new PartitionRestorer(Partition, offsets, _context, stop).Restore(rewoundTo, Offer);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return;
        }

        using var loop = new PartitionLoop(Partition, start, Offer, _context, abandoned);
        _loop = loop;
        loop.Run(Inbox, stop);
    }
}
