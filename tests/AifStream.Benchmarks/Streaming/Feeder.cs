using System.Text;
using Confluent.Kafka;

namespace AifStream.Benchmarks;

/// <summary>
/// Sends keyed JSON records of eight features to the partitions in turn. Each key goes where the partitioner would put
/// it, so the answer to an input has the same partition and offset as the input.
/// </summary>
internal sealed class Feeder : IDisposable
{
    public const int Width = 8;

    private const int Keys = 600;

    private static readonly byte[][] Values =
    [
        .. Noise.Rows(100_003, Width).Chunk(Width).Select(row => Encoding.UTF8.GetBytes(
            $"{{{string.Join(',', row.Select((value, i) => FormattableString.Invariant($"\"f{i}\":{value:F6}")))}}}")),
    ];

    private readonly IProducer<byte[], byte[]> _producer;
    private readonly (TopicPartition Partition, byte[][] Keys)[] _routes;
    private readonly Message<byte[], byte[]> _message = new();

    public Feeder(Stage stage)
    {
        var settings = new ProducerConfig(stage.Kafka.ConnectionSettings()) { Partitioner = Partitioner.Murmur2Random };
        _routes = FindRoutes(settings, stage.Kafka.AlertsTopic, stage.Kafka.InputTopic);
        settings.EnableDeliveryReports = false;
        settings.EnableIdempotence = true;
        settings.QueueBufferingMaxMessages = 1_000_000;
        _producer = NewProducer(settings);
    }

    /// <summary>How many records have been sent. Record n is at offset n / 6 of partition n % 6.</summary>
    public long Sent { get; private set; }

    public void SendNext()
    {
        var (partition, keys) = _routes[Sent % Stage.Partitions];
        (_message.Key, _message.Value) = (keys[Sent / Stage.Partitions % keys.Length], Values[Sent % Values.Length]);
        _producer.Produce(partition, _message);
        Sent++;
    }

    /// <summary>Sends records, and waits until the broker has them.</summary>
    public void Feed(int count)
    {
        for (var i = 0; i < count; i++)
        {
            SendNext();
        }

        _producer.Flush();
    }

    public void Dispose() => _producer.Dispose();

    private static IProducer<byte[], byte[]> NewProducer(ProducerConfig settings) =>
        new ProducerBuilder<byte[], byte[]>(settings).SetLogHandler((_, _) => { }).Build();

    // The client tells a key's partition only by sending it, so each is sent once to a topic that nothing counts.
    private static (TopicPartition, byte[][])[] FindRoutes(ProducerConfig settings, string spare, string input)
    {
        using var producer = NewProducer(settings);
        var deliveries = Enumerable.Range(0, Keys)
            .Select(key => producer.ProduceAsync(spare, new() { Key = Encoding.UTF8.GetBytes($"pump-{key}") }));
        return
        [
            .. Task.WhenAll(deliveries).GetAwaiter().GetResult()
                .GroupBy(delivery => delivery.Partition.Value, delivery => delivery.Key)
                .OrderBy(keys => keys.Key)
                .Select(keys => (new TopicPartition(input, keys.Key), keys.ToArray())),
        ];
    }
}
