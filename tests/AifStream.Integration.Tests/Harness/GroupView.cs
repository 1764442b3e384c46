using AifStream.Kafka;
using Confluent.Kafka;

namespace AifStream.Integration.Tests.Harness;

/// <summary>The workers' group as an operator's tools see and change it.</summary>
internal sealed class GroupView(KafkaOptions kafka) : IDisposable
{
    private readonly IConsumer<Ignore, Ignore> _outsider = Connect(kafka);

    public long Committed(int partition) =>
        _outsider.Committed([new TopicPartition(kafka.InputTopic, partition)], Eventually.Patience)[0].Offset;

    public long EndOf(int partition) =>
        _outsider.QueryWatermarkOffsets(new TopicPartition(kafka.InputTopic, partition), Eventually.Patience).High;

    /// <summary>
    /// Sets an offset while no worker runs. It joins to do so, as the embedded broker takes no other commit.
    /// </summary>
    public async Task ResetAsync(int partition, long offset)
    {
        using var member = Connect(kafka);
        member.Subscribe(kafka.InputTopic);
        await Eventually.Async(
            () =>
            {
                member.Consume(0);
                return member.Assignment.Count > 0;
            },
            () => "an assignment");
        member.Commit([new TopicPartitionOffset(kafka.InputTopic, partition, offset)]);
        member.Close();
    }

    public void Dispose() => _outsider.Dispose();

    private static IConsumer<Ignore, Ignore> Connect(KafkaOptions kafka) =>
        new ConsumerBuilder<Ignore, Ignore>(new ConsumerConfig(kafka.ConnectionSettings())
        {
            GroupId = kafka.GroupId,
            EnableAutoCommit = false,
            ReconnectBackoffMaxMs = 200,
            PartitionAssignmentStrategy = PartitionAssignmentStrategy.CooperativeSticky,
        }).SetLogHandler((_, _) => { }).Build();
}
