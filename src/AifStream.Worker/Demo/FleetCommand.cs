using System.CommandLine;
using System.Runtime.InteropServices;
using AifStream.Kafka;
using AifStream.Worker.Settings;

namespace AifStream.Worker.Demo;

/// <summary><c>aifstream fleet</c>.</summary>
internal static class FleetCommand
{
    public static Command Create()
    {
        var usual = new FleetFeed();
        var seconds = CountOption.Seconds();
        var pumps = new CountOption("--pumps", $"How many pumps report. Default {usual.Pumps}.", 1_000_000);
        var rate = new CountOption("--rate", $"Readings a second, of all pumps. Default {usual.Rate}.", 10_000_000);
        var command = new Command("fleet", "Feed Kafka:InputTopic with the demo's simulated pumps.")
        {
            seconds,
            pumps,
            rate,
        };
        var settings = new SettingsArguments(command);
        command.SetAction(parsed => Run(
            new FleetFeed(parsed.GetValue(pumps) ?? usual.Pumps, parsed.GetValue(rate) ?? usual.Rate),
            settings.Load(parsed).Kafka,
            parsed.GetValue(seconds)));
        return command;
    }

    private static void Run(FleetFeed feed, KafkaOptions kafka, int? seconds)
    {
        using var topic = new InputTopic(kafka);
        using var stop = CountOption.Deadline(seconds, CancellationToken.None);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        Console.WriteLine(
            $"Feeding '{kafka.InputTopic}' at {kafka.BootstrapServers}: {string.Join(", ", PumpFleet.Features)}");
        feed.Run(topic, () => { }, stop.Token);
        topic.Flush();
        Console.WriteLine($"{topic.Sent} rows sent");

        // A second signal ends the process without waiting for the brokers.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }
    }
}
