using System.Text.Json;
using AifStream.Kafka;
using Confluent.Kafka;

namespace AifStream.Worker.Demo;

/// <summary>Reads the worker's outputs back from the broker, as a user's consumer would, and shows the alerts.</summary>
internal sealed class OutputTopics : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    private readonly KafkaOptions _kafka;
    private readonly Task _workerEnded;
    private readonly IConsumer<Ignore, byte[]> _consumer;
    private long _alertsDue;

    public OutputTopics(KafkaOptions kafka, Task workerEnded)
    {
        (_kafka, _workerEnded) = (kafka, workerEnded);
        var settings = new ConsumerConfig(kafka.ConnectionSettings())
        {
            GroupId = "aifstream-demo-viewer",
            EnableAutoCommit = false,
            AutoOffsetReset = AutoOffsetReset.Error,
            FetchQueueBackoffMs = 10,
        };
        _consumer = new ConsumerBuilder<Ignore, byte[]>(settings).SetLogHandler((_, _) => { }).Build();
        string[] topics = [kafka.ScoresTopic, kafka.AlertsTopic, kafka.DeadLetterTopic];
        _consumer.Assign(topics.Select(topic => new TopicPartitionOffset(topic, 0, 0)));
    }

    public long Scores { get; private set; }

    public long Alerts { get; private set; }

    public long DeadLetters { get; private set; }

    /// <summary>Reads until every message that was sent has all its outputs, or the worker has failed.</summary>
    public void CatchUp(InputTopic input)
    {
        input.Flush();
        while ((Scores + DeadLetters < input.Sent || Alerts < _alertsDue) && !_workerEnded.IsCompleted)
        {
            ReadOne(Tick);
        }
    }

    /// <summary>Reads what has arrived.</summary>
    public void Poll()
    {
        while (ReadOne(TimeSpan.Zero))
        {
        }
    }

    public void Dispose() => _consumer.Dispose();

    private bool ReadOne(TimeSpan wait)
    {
        if (_consumer.Consume(wait) is not { } output)
        {
            return false;
        }

        if (output.Topic == _kafka.DeadLetterTopic)
        {
            DeadLetters++;
            return true;
        }

        using var document = JsonDocument.Parse(output.Message.Value);
        var record = document.RootElement;
        if (output.Topic == _kafka.AlertsTopic)
        {
            Alerts++;
            Screen.Event("alert", ConsoleColor.Red, Screen.Describe(record));
        }
        else
        {
            Scores++;
            _alertsDue += record.GetProperty("anomaly").GetBoolean() && !record.TryGetProperty("suppressed", out _) ? 1 : 0;
        }

        return true;
    }
}
