using Confluent.Kafka;

namespace AifStream.Integration.Tests.Harness;

/// <summary>Collects topics as they are written, before the embedded broker's small retention drops anything.</summary>
internal sealed class TopicTail : IDisposable
{
    private readonly IConsumer<byte[]?, byte[]?> _consumer;
    private readonly List<TopicPartition> _partitions;
    private readonly Dictionary<string, List<ConsumeResult<byte[]?, byte[]?>>> _messages;
    private readonly Dictionary<TopicPartition, long> _next = [];
    private readonly Thread _thread;
    private volatile bool _isDisposed;

    public TopicTail(string servers, IReadOnlyList<string> topics, int partitions)
    {
        _messages = topics.ToDictionary(topic => topic, _ => new List<ConsumeResult<byte[]?, byte[]?>>());
        _partitions =
            [.. topics.SelectMany(_ => Enumerable.Range(0, partitions), (topic, p) => new TopicPartition(topic, p))];
        _consumer = new ConsumerBuilder<byte[]?, byte[]?>(new ConsumerConfig
        {
            BootstrapServers = servers,
            GroupId = "tail",
            EnableAutoCommit = false,
            FetchWaitMaxMs = 10,
            FetchErrorBackoffMs = 20,
            ReconnectBackoffMaxMs = 200,
            AutoOffsetReset = AutoOffsetReset.Earliest,
        }).SetLogHandler((_, _) => { }).Build();
        _consumer.Assign(_partitions.Select(partition => new TopicPartitionOffset(partition, 0)));
        _thread = new Thread(Collect) { IsBackground = true };
        _thread.Start();
    }

    /// <summary>Raised on the collecting thread, as soon as a message arrives.</summary>
    public event Action<ConsumeResult<byte[]?, byte[]?>>? Received;

    public List<ConsumeResult<byte[]?, byte[]?>> this[string topic]
    {
        get
        {
            lock (_messages)
            {
                return [.. _messages[topic]];
            }
        }
    }

    /// <summary>Waits until everything that the brokers hold now has been collected.</summary>
    public async Task CatchUpAsync()
    {
        foreach (var partition in _partitions)
        {
            var end = _consumer.QueryWatermarkOffsets(partition, Eventually.Patience).High;
            await Eventually.Async(() => NextOf(partition) >= end, () => $"offset {end} of {partition}");
        }
    }

    /// <summary>Asserts that retention dropped nothing of a topic before it was collected.</summary>
    public void AssertNothingExpired(string topic) => Assert.All(
        this[topic].GroupBy(message => message.TopicPartition),
        messages => Assert.True(
            messages.Count() == messages.Last().Offset + 1, $"Retention overtook the test in {messages.Key}."));

    public void Dispose()
    {
        _isDisposed = true;
        _thread.Join();
        _consumer.Dispose();
    }

    private long NextOf(TopicPartition partition)
    {
        lock (_messages)
        {
            return _next.GetValueOrDefault(partition);
        }
    }

    private void Collect()
    {
        while (!_isDisposed)
        {
            if (TryConsume() is { } message)
            {
                Received?.Invoke(message);
                lock (_messages)
                {
                    _messages[message.Topic].Add(message);
                    _next[message.TopicPartition] = message.Offset + 1;
                }
            }
        }
    }

    private ConsumeResult<byte[]?, byte[]?>? TryConsume()
    {
        try
        {
            return _consumer.Consume(20);
        }
        catch (ConsumeException)
        {
            // Tests take brokers and topics away. What is missed as a result fails their assertions.
            return null;
        }
    }
}
