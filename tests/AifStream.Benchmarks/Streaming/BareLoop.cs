using Confluent.Kafka;

namespace AifStream.Benchmarks;

/// <summary>
/// The baseline: a process that copies one topic to another as fast as Confluent.Kafka allows, and hears of every
/// delivery. It parses nothing, and its producer is not idempotent.
/// </summary>
internal static class BareLoop
{
    /// <summary>The first argument that makes the benchmark program this loop.</summary>
    public const string Verb = "bare-loop";

    /// <summary>Copies until it is killed.</summary>
    /// <param name="input">The topic to read.</param>
    /// <param name="output">The topic to write, which also names the group.</param>
    /// <param name="client">Settings for both clients, as name=value.</param>
    public static int Run(string input, string output, IEnumerable<string> client)
    {
        var shared = client.Select(setting => setting.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
        using var consumer = new ConsumerBuilder<byte[], byte[]>(new ConsumerConfig(shared.ToDictionary())
        {
            GroupId = output,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            FetchQueueBackoffMs = 10,
            ConsumeResultFields = "none",
        }).SetLogHandler((_, _) => { }).Build();
        using var producer = new ProducerBuilder<byte[], byte[]>(new ProducerConfig(shared)
        {
            Partitioner = Partitioner.Murmur2Random,
            DeliveryReportFields = "none",
            QueueBufferingMaxMessages = 1_000_000,
        }).SetLogHandler((_, _) => { }).Build();

        var (to, hasFailed) = (new TopicPartition(output, Partition.Any), false);
        Action<DeliveryReport<byte[], byte[]>> onReport = report => hasFailed |= report.Error.IsError;
        consumer.Subscribe(input);
        while (!Volatile.Read(ref hasFailed))
        {
            producer.Produce(to, consumer.Consume().Message, onReport);
        }

        return 1;
    }
}
