using AifStream.Integration.Tests.Harness;

namespace AifStream.Integration.Tests.Operating;

/// <summary>Starts the program with variables, as a container would.</summary>
internal static class Launch
{
    public static WorkerProcess With(Dictionary<string, string> variables, IEnumerable<string> arguments)
    {
        var command = WorkerProcess.Command(arguments);
        foreach (var (name, value) in variables)
        {
            command.Environment[name] = value;
        }

        return new WorkerProcess(command);
    }

    /// <summary>The caller disposes of the worker.</summary>
    public static WorkerProcess StartWorkerWith(
        this Pipeline pipeline, Dictionary<string, string> variables, params string[] settings)
    {
        string[] all = [.. Pipeline.SettingsFor(pipeline.Kafka), .. pipeline.DetectorSettings, .. settings];
        return With(variables, ["run", .. WorkerProcess.Set(all)]);
    }
}
