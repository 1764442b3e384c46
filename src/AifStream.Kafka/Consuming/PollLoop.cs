using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>
/// The one thread that uses the input consumer. It hands messages to their partitions and commits, and it keeps polling
/// whatever they are waiting for, so that the worker stays in its group.
/// </summary>
internal sealed class PollLoop : IDisposable
{
    private const int WaitMilliseconds = 20;

    private static readonly long LatestTime = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private readonly WorkerContext _context;
    private readonly LastBytes _key = new();
    private readonly LastBytes _value = new();
    private readonly IConsumer<Ignore?, Ignore?> _consumer;
    private readonly GroupOffsets _offsets;
    private readonly Assignment _assignment;
    private readonly Throttle _chores = new(TimeSpan.FromMilliseconds(WaitMilliseconds / 2));
    private readonly Throttle _reports = new(TimeSpan.FromMilliseconds(100));
    private readonly Throttle _commits;

    // The partition whose messages are arriving. It is woken when they stop, and not for each one.
    private PartitionFeed? _filling;
    private bool _isClosing;

    public PollLoop(WorkerContext context)
    {
        _context = context;
        _commits = new Throttle(context.Clients.Settings.CommitInterval);
        _consumer = context.Clients.Consumer(
            new ConsumerBuilder<Ignore?, Ignore?>(context.Clients.Settings.InputConsumer())
                .SetKeyDeserializer(_key)
                .SetValueDeserializer(_value)
                .SetPartitionsAssignedHandler((_, partitions) => OnAssigned(partitions))
                .SetPartitionsRevokedHandler((_, partitions) => OnRemoved(RebalanceKind.Revoked, partitions))
                .SetPartitionsLostHandler((_, partitions) => OnRemoved(RebalanceKind.Lost, partitions))
                .SetOffsetsCommittedHandler((_, answer) => _offsets!.OnAnswer(answer)));
        _offsets = new GroupOffsets(_consumer, context.Options.InputTopic, context.Logger);
        _assignment = new Assignment(_consumer, _offsets, context);
    }

    /// <summary>Runs until a stop, after which it drains, or until a fault, after which nothing is committed.</summary>
    public void Run(CancellationToken stop)
    {
        try
        {
            _consumer.Subscribe(_context.Options.InputTopic);
            while (!stop.IsCancellationRequested && _context.Supervisor.Fault is null)
            {
                Poll();
                if (_chores.IsDue())
                {
                    DoChores();
                }
            }
        }
        catch (Exception fault)
        {
            _context.Supervisor.Fail(fault);
        }

        _isClosing = true;
        _assignment.RemoveAll();
    }

    /// <summary>Waits for the last commit and leaves the group. With the brokers away, that takes a long time.</summary>
    public void Dispose()
    {
        using (_consumer)
        {
            _consumer.Close();
        }
    }

    private static DateTime? TimeOf(Timestamp time) =>
        time.Type != TimestampType.NotAvailable && time.UnixTimestampMs >= 0 && time.UnixTimestampMs <= LatestTime
            ? DateTime.UnixEpoch.AddTicks(time.UnixTimestampMs * TimeSpan.TicksPerMillisecond)
            : null;

    private void Poll()
    {
        ConsumeResult<Ignore?, Ignore?>? result = null;
        try
        {
            result = _consumer.Consume(_filling is null ? WaitMilliseconds : 0);
        }
        catch (ConsumeException failure)
        {
            _context.Clients.WarnOrThrow(failure.Error);
        }

        var feed = result is null ? null : _assignment.Find(result.Partition);
        if (feed != _filling)
        {
            _filling?.Task.Inbox.Wake();
            _filling = feed;
        }

        if (feed is { IsFlowing: true })
        {
            Deliver(result!, feed);
        }
    }

    private void Deliver(ConsumeResult<Ignore?, Ignore?> result, PartitionFeed feed)
    {
        if (feed.HasGoneBack(result.Offset))
        {
            _assignment.Restart(feed.Task, result.Offset);
        }
        else if (result.IsPartitionEOF)
        {
            feed.ReachEnd(result.Offset);
        }
        else
        {
            feed.Add(new InputMessage
            {
                Offset = result.Offset,
                Key = _key.Span,
                HasKey = !_key.IsNull,
                Value = _value.Span,
                IsTombstone = _value.IsNull,
                Time = TimeOf(result.Message.Timestamp),
                Headers = result.Message.Headers is { Count: > 0 } headers ? headers : null,
            });
        }
    }

    private void DoChores()
    {
        var (isClaiming, isStuck, isReportDue) = (false, false, _reports.IsDue());
        foreach (var feed in _assignment.Feeds)
        {
            feed.TryFlow();
            isClaiming |= feed.Task is { StartOffset: null, Checkpoint: not null };
            isStuck |= feed.Task.IsStuck;
            if (isReportDue)
            {
                feed.ReportProgress(_context.Observer);
            }
        }

        if (isReportDue && !isStuck)
        {
            _context.Observer.Heartbeat();
        }

        // One commit at a time, so that an outage cannot pile them up or reorder them.
        if (_offsets.Unanswered == 0 && (isClaiming || _commits.IsDue()))
        {
            _offsets.Commit(_assignment.Feeds.Select(feed => feed.Task));
        }
    }

    // The real offset is known only after the restore, which must not hold up this thread. Until then the partition is
    // paused at 0. Offset.End will not do: the client repeats a lookup that a seek overtakes, and then jumps there.
    private List<TopicPartitionOffset> OnAssigned(List<TopicPartition> partitions)
    {
        if (!_isClosing)
        {
            _assignment.Add([.. partitions.Select(partition => partition.Partition.Value)]);
        }

        return [.. partitions.Select(partition => new TopicPartitionOffset(partition, 0))];
    }

    private void OnRemoved(RebalanceKind kind, List<TopicPartitionOffset> partitions) =>
        _assignment.Remove(kind, partitions.Select(partition => partition.Partition.Value));
}
