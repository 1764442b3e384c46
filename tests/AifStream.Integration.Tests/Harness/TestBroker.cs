using AifStream.Integration.Tests.Harness;
using AifStream.Kafka;
using Confluent.Kafka;
using DotNet.Testcontainers.Configurations;
using Testcontainers.Kafka;

[assembly: AssemblyFixture(typeof(TestBroker))]

namespace AifStream.Integration.Tests.Harness;

/// <summary>
/// The broker that the suite runs on: <c>TEST_KAFKA_BOOTSTRAP</c> if it is set, else Apache Kafka in a container where
/// a Docker engine answers, else the embedded broker.
/// </summary>
public sealed class TestBroker : IAsyncLifetime
{
    private const string Image = "apache/kafka:4.0.0";

    private readonly List<string> _topics = [];
    private KafkaContainer? _container;
    private IAdminClient? _admin;

    public string BootstrapServers { get; private set; } = "";

    /// <summary>Null on Apache Kafka.</summary>
    public EmbeddedBroker? Embedded { get; private set; }

    /// <summary>Settings that make rebalances as quick as this broker allows.</summary>
    public IReadOnlyDictionary<string, string> ClientSettings => Embedded is not null
        ? EmbeddedBroker.ClientSettings
        : new Dictionary<string, string> { ["session.timeout.ms"] = "6000", ["heartbeat.interval.ms"] = "200" };

    /// <summary>Skips the calling test on the embedded broker, which has no admin requests.</summary>
    public IAdminClient Admin
    {
        get
        {
            Assert.SkipWhen(_admin is null, "Needs Apache Kafka: set TEST_KAFKA_BOOTSTRAP or start a Docker engine.");
            return _admin;
        }
    }

    /// <summary>An embedded broker for one test, which can then take it down or make it fail.</summary>
    public static TestBroker StartPrivate()
    {
        var broker = new TestBroker();
        broker.UseEmbedded();
        return broker;
    }

    public async ValueTask InitializeAsync()
    {
        var description = Environment.GetEnvironmentVariable("TEST_KAFKA_BOOTSTRAP") is { Length: > 0 } servers
            ? Use(servers, "TEST_KAFKA_BOOTSTRAP")
            : await TryStartContainerAsync() is { } address ? Use(address, $"Testcontainers, {Image}") : UseEmbedded();
        TestContext.Current.SendDiagnosticMessage($"Integration tests run on {description}.");
    }

    public async Task CreateTopicAsync(string name, int partitions, Dictionary<string, string>? settings = null)
    {
        if (Embedded is not null)
        {
            Embedded.CreateTopic(name, partitions);
            return;
        }

        await Admin.CreateTopicsAsync([new() { Name = name, NumPartitions = partitions, Configs = settings ?? [] }]);
        DeleteAtEnd(name);
        await Eventually.Async(
            () => Admin.GetMetadata(Eventually.Patience).Topics.Exists(topic => topic.Topic == name),
            () => $"the topic {name} to appear");
    }

    public async Task DeleteTopicAsync(string name)
    {
        if (Embedded is not null)
        {
            Embedded.DeleteTopic(name);
            return;
        }

        await Admin.DeleteTopicsAsync([name]);
        await Eventually.Async(
            () => !Admin.GetMetadata(Eventually.Patience).Topics.Exists(topic => topic.Topic == name),
            () => $"the topic {name} to go");
    }

    /// <summary>Drops a partition's records before an offset, as retention would.</summary>
    public async Task ExpireAsync(string topic, int partition, long before)
    {
        if (Embedded is not null)
        {
            Embedded.DeleteRecords(topic, partition, before);
            return;
        }

        await Admin.DeleteRecordsAsync([new TopicPartitionOffset(topic, partition, before)]);
    }

    public void DeleteAtEnd(string topic)
    {
        lock (_topics)
        {
            _topics.Add(topic);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_admin is not null)
        {
            var existing = _admin.GetMetadata(Eventually.Patience).Topics.Select(topic => topic.Topic);
            if (existing.Intersect(_topics).ToList() is { Count: > 0 } ours)
            {
                await _admin.DeleteTopicsAsync(ours);
            }

            _admin.Dispose();
        }

        Embedded?.Dispose();
        await (_container?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private string Use(string servers, string origin)
    {
        BootstrapServers = servers;
        _admin = new AdminClientBuilder(new AdminClientConfig { BootstrapServers = servers }).Build();
        return $"Apache Kafka at {servers} ({origin})";
    }

    private string UseEmbedded()
    {
        Embedded = EmbeddedBroker.Start();
        BootstrapServers = Embedded.BootstrapServers;
        return "the embedded broker (TEST_KAFKA_BOOTSTRAP is not set and no Docker engine answers)";
    }

    private async Task<string?> TryStartContainerAsync()
    {
        // Testcontainers leaves this null when none of the engines that it knows of answers.
        if (TestcontainersSettings.OS.DockerEndpointAuthConfig is null)
        {
            return null;
        }

        _container = new KafkaBuilder(Image).WithKRaft().Build();
        await _container.StartAsync();
        return new Uri(_container.GetBootstrapAddress()).Authority;
    }
}
