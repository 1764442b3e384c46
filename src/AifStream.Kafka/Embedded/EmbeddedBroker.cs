using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>
/// librdkafka's mock cluster: one broker that speaks the Kafka protocol on a free loopback port, to any process. It
/// keeps only the last 5 MiB of a partition, never compacts, and takes messages of any size.
/// </summary>
public sealed class EmbeddedBroker : IDisposable
{
    private const int BrokerId = 1;

    private readonly IProducer<Null, Null> _host;
    private nint _cluster;

    private EmbeddedBroker()
    {
        // The cluster lives inside a client, which itself connects to nothing.
        _host = new ProducerBuilder<Null, Null>(new ProducerConfig()).SetLogHandler((_, _) => { }).Build();
        _cluster = Librdkafka.MockClusterNew(Librdkafka.HandleOf(_host), brokers: 1);
        if (_cluster == 0)
        {
            _host.Dispose();
            throw new IOException("The embedded broker could not listen on a loopback port.");
        }

        // It names no controller by itself, and a client waits for one before it describes a topic.
        Librdkafka.MockSetController(_cluster, BrokerId);
        Librdkafka.MockInitialRebalanceDelay(_cluster, 0);
        BootstrapServers = Marshal.PtrToStringUTF8(Librdkafka.MockClusterBootstraps(_cluster))!;
    }

    /// <summary>
    /// Settings for its consumers. It spends most of a session timeout on each rebalance, and holds an empty fetch for
    /// the whole wait even if a record arrives meanwhile.
    /// </summary>
    public static IReadOnlyDictionary<string, string> ClientSettings { get; } = new Dictionary<string, string>
    {
        ["session.timeout.ms"] = "2000",
        ["heartbeat.interval.ms"] = "200",
        ["fetch.wait.max.ms"] = "10",
    };

    /// <summary>Its address, as host:port.</summary>
    public string BootstrapServers { get; }

    private nint Cluster => _cluster != 0 ? _cluster : throw new ObjectDisposedException(nameof(EmbeddedBroker));

    public static EmbeddedBroker Start() => new();

    /// <summary>
    /// Creates the topics that <paramref name="options"/> names, and points the options at this broker.
    /// </summary>
    public KafkaOptions Prepare(KafkaOptions options, int partitions)
    {
        foreach (var (_, name) in options.Topics())
        {
            CreateTopic(name, partitions);
        }

        return options with { BootstrapServers = BootstrapServers, Client = ClientSettings };
    }

    public void CreateTopic(string name, int partitions) =>
        Librdkafka.ThrowIfFailed(Librdkafka.MockTopicCreate(Cluster, name, partitions, replicas: 1));

    public void DeleteTopic(string name) => Librdkafka.ThrowIfFailed(Librdkafka.MockTopicDelete(Cluster, name));

    /// <summary>Drops a partition's records before an offset, as retention would.</summary>
    public void DeleteRecords(string topic, int partition, long before) =>
        Librdkafka.ThrowIfFailed(Librdkafka.MockDeleteRecords(Cluster, topic, partition, before));

    /// <summary>Closes every connection and refuses new ones. The records stay.</summary>
    public void GoDown() => Librdkafka.ThrowIfFailed(Librdkafka.MockBrokerSetDown(Cluster, BrokerId));

    public void ComeUp() => Librdkafka.ThrowIfFailed(Librdkafka.MockBrokerSetUp(Cluster, BrokerId));

    /// <summary>Holds back every answer by <paramref name="delay"/>.</summary>
    public void SlowDown(TimeSpan delay) =>
        Librdkafka.ThrowIfFailed(Librdkafka.MockBrokerSetRoundTrip(Cluster, BrokerId, (int)delay.TotalMilliseconds));

    /// <summary>Answers the next requests of a kind with these errors, one each.</summary>
    public void Fail(BrokerRequest request, params ErrorCode[] errors) =>
        Librdkafka.MockPushErrors(Cluster, request, (nuint)errors.Length, errors);

    /// <summary>Forgets the errors that <see cref="Fail"/> has not used yet.</summary>
    public void Heal(BrokerRequest request) => Librdkafka.MockClearErrors(Cluster, request);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _cluster, 0) is var cluster and not 0)
        {
            Librdkafka.MockClusterDestroy(cluster);
            _host.Dispose();
        }
    }
}
