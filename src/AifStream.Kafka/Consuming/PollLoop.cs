using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>
/// The one thread that uses the input consumer. It hands messages to their partitions and commits, and it keeps polling
/// whatever they are waiting for, so that the worker stays in its group.
/// </summary>
internal sealed class PollLoop : IDisposable
{
    private const int WaitMilliseconds = 20;

    private readonly WorkerContext _context;
    private readonly IConsumer<Ignore, Ignore> _consumer;
    private readonly MessageReader _reader;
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
            new ConsumerBuilder<Ignore, Ignore>(context.Clients.Settings.InputConsumer())
                .SetPartitionsAssignedHandler((_, partitions) => OnAssigned(partitions))
                .SetPartitionsRevokedHandler((_, partitions) => OnRemoved(RebalanceKind.Revoked, partitions))
                .SetPartitionsLostHandler((_, partitions) => OnRemoved(RebalanceKind.Lost, partitions))
                .SetOffsetsCommittedHandler((_, answer) => _offsets!.OnAnswer(answer)));
        _reader = new MessageReader(_consumer);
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

    /// <summary>
    /// Waits for the last commit and leaves the group. With the brokers away, that takes a long time.
    /// </summary>
    public void Dispose()
    {
        _reader.Dispose();
        using (_consumer)
        {
            _consumer.Close();
        }
    }

    private void Poll()
    {
        PartitionFeed? feed = null;
        try
        {
            feed = _reader.Read(_filling is null ? WaitMilliseconds : 0) ? _assignment.Find(_reader.Partition) : null;
        }
        catch (KafkaException failure)
        {
            _context.Clients.WarnOrThrow(failure.Error);
        }

        if (feed != _filling)
        {
            _filling?.Task.Inbox.Wake();
            _filling = feed;
        }

        if (feed is { IsFlowing: true })
        {
            Deliver(feed);
        }
    }

    private void Deliver(PartitionFeed feed)
    {
        if (feed.HasGoneBack(_reader.Offset))
        {
            _assignment.Restart(feed.Task, _reader.Offset);
        }
        else if (_reader.IsAtEnd)
        {
            feed.ReachEnd(_reader.Offset);
        }
        else
        {
            feed.Add(_reader.Message);
        }
    }

    private void DoChores()
    {
        _reader.ThrowIfHandlerFailed();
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
