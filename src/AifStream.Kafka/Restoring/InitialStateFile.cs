using AifStream.Detection;
using AifStream.Forest;

namespace AifStream.Kafka;

/// <summary>
/// Reads <c>Kafka:InitialState</c> at start-up, so that a bad file is a bad setting and not a late fault.
/// </summary>
internal static class InitialStateFile
{
    public static byte[]? Read(WorkerSettings settings)
    {
        if (settings.Kafka.InitialState is not { Length: > 0 } path)
        {
            return null;
        }

        try
        {
            var state = File.ReadAllBytes(path);
            _ = Detector.Restore(state, settings.Detector, settings.Input.ToSchema());
            return state;
        }
        catch (Exception refusal) when (refusal is SnapshotException or IOException or UnauthorizedAccessException)
        {
            throw new SettingsException([new("Kafka:InitialState", $"'{path}' cannot be used. {refusal.Message}")]);
        }
    }
}
