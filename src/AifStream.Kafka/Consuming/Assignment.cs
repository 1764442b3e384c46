using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace AifStream.Kafka;

/// <summary>
/// The partitions that this worker holds, and how they come and go. Only the polling thread calls it.
/// </summary>
internal sealed partial class Assignment(
    IConsumer<Ignore, Ignore> consumer, GroupOffsets offsets, WorkerContext context)
{
    private readonly ILogger _logger = context.Logger;
    private readonly Dictionary<int, PartitionFeed> _feeds = [];

    public Dictionary<int, PartitionFeed>.ValueCollection Feeds => _feeds.Values;

    public PartitionFeed? Find(int partition) => _feeds.GetValueOrDefault(partition);

    public void Add(IReadOnlyList<int> partitions)
    {
        Announce(RebalanceKind.Assigned, partitions);
        foreach (var partition in partitions)
        {
            Start(partition, rewoundTo: null);
        }

        context.Budget.ShareAmong(_feeds.Count);
    }

    /// <summary>Gives partitions up: drained, saved and committed if they are revoked, and at once if lost.</summary>
    public void Remove(RebalanceKind kind, IEnumerable<int> partitions)
    {
        var tasks = partitions.Select(Find).OfType<PartitionFeed>().Select(feed => feed.Task).ToList();
        if (tasks.Count == 0)
        {
            return;
        }

        if (kind == RebalanceKind.Revoked && context.Supervisor.Fault is null)
        {
            Drain(tasks);
            offsets.Commit(tasks);
        }

        tasks.ForEach(Drop);
        context.Budget.ShareAmong(_feeds.Count);
        Announce(kind, [.. tasks.Select(task => task.Partition)]);
    }

    public void RemoveAll() => Remove(RebalanceKind.Revoked, [.. _feeds.Keys]);

    /// <summary>
    /// Saves a partition's state and restores it, for an input that has gone back to an earlier offset.
    /// </summary>
    public void Restart(PartitionTask task, long offset)
    {
        Drain([task]);
        Drop(task);
        Start(task.Partition, offset);
    }

    private void Start(int partition, long? rewoundTo)
    {
        var task = new PartitionTask(partition, offsets, context, rewoundTo);
        _feeds.Add(partition, new PartitionFeed(task, consumer, context.Options.InputTopic, _logger));
        _feeds[partition].Pause();
    }

    private void Drain(List<PartitionTask> tasks)
    {
        tasks.ForEach(task => task.Stop());
        var ended = Task.WhenAll(tasks.Select(task => task.Ended));
        var deadline = Environment.TickCount64 + context.Options.DrainTimeout.TotalMilliseconds;
        while (!ended.Wait(100) && context.Supervisor.Fault is null)
        {
            context.Observer.Heartbeat();
            if (Environment.TickCount64 > deadline)
            {
                LogDrainTimedOut(context.Options.DrainTimeout.TotalSeconds);
                break;
            }
        }
    }

    private void Drop(PartitionTask task)
    {
        _feeds.Remove(task.Partition);
        offsets.Forget(task.Partition);
        task.Dispose();
    }

    private void Announce(RebalanceKind kind, IReadOnlyList<int> partitions)
    {
        context.Observer.Rebalanced(kind, partitions);
        if (partitions.Count > 0)
        {
            var level = kind == RebalanceKind.Lost ? LogLevel.Warning : LogLevel.Information;
            var list = string.Join(", ", partitions.Order());
            LogRebalance(level, kind, context.Options.InputTopic, list);
        }
        else if (_feeds.Count == 0)
        {
            LogIdle(context.Options.GroupId);
        }
    }

    [LoggerMessage(Message = "{Kind} partitions of {Topic}: {Partitions}.")]
    private partial void LogRebalance(LogLevel level, RebalanceKind kind, string topic, string partitions);

    [LoggerMessage(LogLevel.Information, "Joined the group {Group}, with no partition for now.")]
    private partial void LogIdle(string group);

    [LoggerMessage(
        LogLevel.Warning,
        "The drain did not end within Kafka:DrainTimeout ({Seconds} s). The next owner repeats what was not "
        + "acknowledged.")]
    private partial void LogDrainTimedOut(double seconds);
}
