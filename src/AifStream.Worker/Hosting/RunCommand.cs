using System.CommandLine;
using AifStream.Worker.Settings;

namespace AifStream.Worker.Hosting;

/// <summary><c>aifstream run</c>.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var command = new Command("run", "Score a Kafka topic, and publish scores, alerts and dead letters.");
        var settings = new SettingsArguments(command);
        command.SetAction((parsed, _) => RunAsync(settings.Load(parsed, WorkerHost.Check)));
        return command;
    }

    private static async Task<int> RunAsync(AifStreamSettings settings)
    {
        using var host = await WorkerHost.StartAsync(settings);
        await Task.Delay(Timeout.Infinite, host.Stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return await host.StopAsync();
    }
}
