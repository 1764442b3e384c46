using System.Diagnostics;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>Reads the state topic for one caller at a time. It connects when first used.</summary>
internal sealed class StateReader(string topic, ClientFactory clients) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly LastBytes _key = new();
    private readonly LastBytes _value = new();
    private IConsumer<Ignore?, Ignore?>? _consumer;

    /// <summary>Reads from an offset to the partition's end.</summary>
    /// <param name="keys">Whose snapshots to keep.</param>
    /// <param name="from">Where to start. A real offset, as a new client takes a second to look up a logical one.</param>
    /// <param name="keepsValues">False where only the names are wanted.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public SnapshotShelf Read(
        SnapshotKeys keys, (int Partition, long Offset) from, bool keepsValues, CancellationToken cancellation)
    {
        _turn.Wait(cancellation);
        try
        {
            _consumer ??= clients.Consumer(new ConsumerBuilder<Ignore?, Ignore?>(clients.Settings.StateConsumer())
                .SetKeyDeserializer(_key)
                .SetValueDeserializer(_value));
            _consumer.Assign(new TopicPartitionOffset(topic, from.Partition, from.Offset));
            var shelf = new SnapshotShelf();

            // To the end as it is by then, not as it was: a snapshot is deleted only after a newer one is written.
            while (!Next(_consumer, cancellation).IsPartitionEOF)
            {
                if (keys.Parse(_key.Span, from.Partition) is var (id, part))
                {
                    shelf.Put(id, part, _value.IsNull ? null : keepsValues ? _value.Span.ToArray() : []);
                }
            }

            return shelf;
        }
        finally
        {
            try
            {
                _consumer?.Unassign();
            }
            finally
            {
                _turn.Release();
            }
        }
    }

    public void Dispose()
    {
        _consumer?.Dispose();
        _turn.Dispose();
    }

    private static ConsumeResult<Ignore?, Ignore?> Next(IConsumer<Ignore?, Ignore?> consumer, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(started) < 3 * Waiting.ForBrokers)
        {
            cancellation.ThrowIfCancellationRequested();
            if (consumer.Consume(50) is { } result)
            {
                return result;
            }
        }

        throw new KafkaException(new Error(ErrorCode.Local_TimedOut, "Reading the state topic timed out."));
    }
}
