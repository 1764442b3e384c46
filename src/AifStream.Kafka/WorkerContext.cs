using AifStream.Detection;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace AifStream.Kafka;

/// <summary>The settings and clients that a worker's partitions share. Safe to use from any thread.</summary>
internal sealed class WorkerContext : IDisposable
{
    private readonly IProducer<byte[]?, byte[]?> _singleProducer;

    public WorkerContext(WorkerSettings settings, byte[]? initialState, WorkerObserver observer, ILogger logger)
    {
        (Settings, InitialState, Observer, Logger) = (settings, initialState, observer, logger);
        Schema = settings.Input.ToSchema();
        Clients = new ClientFactory(Options, Supervisor, logger);
        Producer = new OutputProducer(Clients);
        _singleProducer = Clients.Producer(Clients.Settings.SingleProducer());
        Courier = new Courier(_singleProducer, Clients);
        Admin = new DependentAdminClientBuilder(_singleProducer.Handle).Build();
        Topics = new TopicCatalog(Admin);
        RestoreReader = new StateReader(Options.StateTopic, Clients);
        SweepReader = new StateReader(Options.StateTopic, Clients);
    }

    public WorkerSettings Settings { get; }

    public KafkaOptions Options => Settings.Kafka;

    public RecordSchema Schema { get; }

    public byte[]? InitialState { get; }

    public WorkerObserver Observer { get; }

    public ILogger Logger { get; }

    public Supervisor Supervisor { get; } = new();

    public MemoryBudget Budget { get; } = new();

    /// <summary>Wrong settings look the same from every partition, and are worth saying once.</summary>
    public Throttle RejectionAdvice { get; } = new(TimeSpan.FromHours(1));

    public ClientFactory Clients { get; }

    public OutputProducer Producer { get; }

    public Courier Courier { get; }

    public IAdminClient Admin { get; }

    public TopicCatalog Topics { get; }

    public StateReader RestoreReader { get; }

    /// <summary>Looks for old snapshots to delete. That can take long, and must not hold up a restore.</summary>
    public StateReader SweepReader { get; }

    /// <summary>How many partitions each topic had at start-up.</summary>
    public IReadOnlyDictionary<string, int> PartitionCounts { get; set; } = new Dictionary<string, int>();

    public SnapshotKeys KeysOf(int partition) => new(Options.GroupId, Options.InputTopic, partition);

    public string IdPrefixOf(int partition) => FormattableString.Invariant($"{Options.InputTopic}/{partition}/");

    public WatermarkOffsets WatermarksOf(string topic, int partition) =>
        Librdkafka.ReadWatermarks(_singleProducer, topic, partition, Waiting.ForBrokers);

    public void Dispose()
    {
        // Each client takes up to a tenth of a second to notice.
        Parallel.Invoke(RestoreReader.Dispose, SweepReader.Dispose, Producer.Dispose, () =>
        {
            Admin.Dispose();
            _singleProducer.Dispose();
        });
    }
}
