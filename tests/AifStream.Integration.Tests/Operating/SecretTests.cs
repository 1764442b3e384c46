using System.Text;
using AifStream.Integration.Tests.Harness;

namespace AifStream.Integration.Tests.Operating;

/// <summary>
/// Each test looks for the password where it would show: at the most talkative settings, or in an error.
/// </summary>
public sealed class SecretTests(TestBroker broker)
{
    // JSON, HTML and URLs would each escape part of it, so the tests look for its plain middle.
    private const string Core = "Tr0ub4dor";
    private const string Password = $"<\"{Core}&+3";
    private const string Key = "Kafka:Client:sasl.password";

    private static readonly string[] Talkative =
    [
        "Kafka:Client:sasl.username=alice", "Kafka:Client:debug=conf,security,broker", "Logging:LogLevel:Default=Trace",
    ];

    [Theory]
    [InlineData("Kafka__Client__sasl_password", "simple")]
    [InlineData("KAFKA__CLIENT__SASL_PASSWORD", "json")]
    public async Task A_running_worker_shows_it_in_no_log_page_metric_export_or_topic(string variable, string format)
    {
        await using var receiver = await OtlpReceiver.StartAsync("grpc");
        using var pipeline = await Pipeline.CreateAsync(broker);

        // librdkafka logs the client's id, so this also puts the password into a library's own lines.
        using var worker = pipeline.StartWorkerWith(
            new()
            {
                [variable] = Password,
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = receiver.Endpoint,
                ["OTEL_LOGS_EXPORTER"] = "otlp",
            },
            [.. Talkative, $"Kafka:Client:client.id={Password}", "Http:Page=true",
                $"Logging:Console:FormatterName={format}"]);
        var site = await Site.OfAsync(worker);
        pipeline.Feed(300);
        await pipeline.AwaitCommittedAsync();
        string[] routes = ["/", "/page/live.json", "/metrics", "/health/live", "/health/ready"];
        var replies = routes.Select(route => site.Get(route).Text).ToList();
        await worker.StopAsync();
        await pipeline.Tail.CatchUpAsync();

        var messages = pipeline.Kafka.Topics().Skip(1).SelectMany(topic => pipeline.Tail[topic.Name])
            .Select(output => output.Message.Value ?? []);
        var bytes = messages.Concat(receiver.ExportsOf("logs")).Concat(receiver.ExportsOf("metrics"));
        Assert.Contains("***", worker.Log);
        Assert.All(
            [worker.Log, await worker.Output, .. replies, .. bytes.Select(Encoding.Latin1.GetString)],
            text => Assert.DoesNotContain(Core, text));
    }

    [Fact]
    public async Task A_sign_in_that_fails_does_not_show_it()
    {
        await using var own = TestBroker.StartPrivate();
        using var pipeline = await Pipeline.CreateAsync(own);
        var worker = pipeline.StartWorker(
        [
            .. Talkative, $"{Key}={Password}", "Kafka:Client:security.protocol=SASL_PLAINTEXT",
            "Kafka:Client:sasl.mechanism=PLAIN",
        ]);

        await Eventually.Async(
            () => worker.HasExited || worker.Log.Contains("Cannot reach the brokers"), () => worker.Log);

        Assert.Contains("SASL", worker.Log);
        Assert.DoesNotContain(Core, worker.Log);
    }

    [Theory]
    [InlineData("--set", $"Kafka:Client:sasl.pasword={Password}")]
    [InlineData("--set", $"Kafka:SaslPassword={Password}")]
    [InlineData("--set", $"Kafka:Client={{\"sasl.password\":{Password}}}")]
    [InlineData("--set", $"Kafka:Client=sasl.password={Password}")]
    [InlineData("--set", $"{Key}:{Password}")]
    [InlineData("--set", $"{Key}={Password}", "--set", $"Kafka:Client:security.protocol={Password}")]
    [InlineData("--set", $"{Key}=two", Password)]
    [InlineData($"{Key}={Password}")]
    [InlineData("--config", $"{Key}={Password}")]
    public async Task A_slip_in_the_settings_is_reported_without_it(params string[] arguments)
    {
        using var command = new WorkerProcess(["replay", "absent.csv", .. arguments]);

        Assert.Equal(2, await command.AwaitExitAsync());
        Assert.StartsWith("error: ", command.Log);
        Assert.DoesNotContain("absent.csv", command.Log);
        Assert.DoesNotContain(Core, command.Log + await command.Output);
    }

    [Theory]
    [InlineData("replay")]
    [InlineData("score")]
    public async Task A_report_does_not_show_it(string name)
    {
        using var scratch = new Scratch();
        var readings = new Readings(seed: 1);
        var lines = Enumerable.Range(0, 1500).Select(_ => readings.Next().Json);
        var file = scratch.Write("in.jsonl", string.Join('\n', lines));
        var report = scratch.PathOf("report.html");
        using var command = new WorkerProcess(
            [name, file, "--report", report, .. WorkerProcess.Set([.. Readings.Settings, $"{Key}={Password}"])]);

        Assert.DoesNotContain(Core, await command.SucceedAsync() + command.Log + File.ReadAllText(report));
    }
}
