using System.Net;
using System.Net.Sockets;
using AifStream.Integration.Tests.Harness;
using AifStream.Kafka;
using Confluent.Kafka;

namespace AifStream.Integration.Tests.Operating;

public sealed class ProbeTests(TestBroker broker)
{
    private const string Live = "/health/live";
    private const string Ready = "/health/ready";

    [Fact]
    public async Task Brokers_that_are_down_make_it_unready_but_leave_it_alive()
    {
        await using var own = TestBroker.StartPrivate();
        using var pipeline = await Pipeline.CreateAsync(own);
        var site = await Site.OfAsync(pipeline.StartWorker("Http:StuckAfter=3s"));
        await site.AwaitAsync("/metrics", "aifstream_partitions{state=\"warming\"} 1");
        Assert.Equal(HttpStatusCode.OK, await site.AwaitAsync(Ready, "Healthy"));

        // The worker takes more than 3 s to give the brokers up, so a loop that waited for them would show.
        own.Embedded!.GoDown();
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await site.AwaitAsync(Ready, "The brokers do not answer"));
        Assert.Equal(HttpStatusCode.OK, await site.AwaitAsync(Live, "Healthy"));

        own.Embedded.ComeUp();
        Assert.Equal(HttpStatusCode.OK, await site.AwaitAsync(Ready, "Healthy"));
    }

    [Fact]
    public async Task It_is_unready_until_its_partition_is_restored()
    {
        await using var own = TestBroker.StartPrivate();
        using var pipeline = await Pipeline.CreateAsync(own);
        var refusals = Enumerable.Repeat(ErrorCode.GroupLoadInProgress, 10_000);
        own.Embedded!.Fail(BrokerRequest.OffsetFetch, [.. refusals]);
        var site = await Site.OfAsync(pipeline.StartWorker());

        Assert.Equal(HttpStatusCode.ServiceUnavailable, await site.AwaitAsync(Ready, "Restoring partition 0"));

        own.Embedded.Heal(BrokerRequest.OffsetFetch);
        Assert.Equal(HttpStatusCode.OK, await site.AwaitAsync(Ready, "Healthy"));
    }

    [Fact]
    public async Task A_worker_with_no_partition_is_ready()
    {
        using var pipeline = await Pipeline.CreateAsync(broker);
        var sites = await Task.WhenAll(Site.OfAsync(pipeline.StartWorker()), Site.OfAsync(pipeline.StartWorker()));

        await Eventually.Async(
            () => sites.Select(site => site.Get("/metrics").Text) is var metrics
                && metrics.Count(text => text.Contains("partition=\"0\"")) == 1
                && !metrics.Any(text => text.Contains("kind=\"assigned\"} 0"))
                && Array.TrueForAll(sites, site => site.Get(Ready).Status == HttpStatusCode.OK),
            () => $"two ready members, of which one has the partition:\n{pipeline.Logs}");
    }

    [Fact]
    public async Task A_busy_port_is_refused_by_its_setting()
    {
        using var busy = new TcpListener(IPAddress.Loopback, 0);
        busy.Start();
        using var pipeline = await Pipeline.CreateAsync(broker);
        var worker = pipeline.StartWorker($"Http:Urls=http://{busy.LocalEndpoint}");

        Assert.Equal(2, await worker.AwaitExitAsync());
        Assert.Matches($"^error: Http:Urls: .*{busy.LocalEndpoint}.*already in use.*$", worker.Log.Trim());
    }
}
