namespace AifStream.Benchmarks;

internal static class Suites
{
    private const string Speed = "speed";
    private const string Accuracy = "accuracy";

    public static IReadOnlyList<Suite> All { get; } =
    [
        new(Speed, "kernels", KernelSuite.Run),
        new(Speed, "files", FileSuite.Run),
        new(Speed, "memory", MemorySuite.Run),
        new(Speed, "growth", GrowthSuite.Run),
        new(Speed, "keys", KeySuite.Run),
        new(Speed, "page", PageSuite.Run),
        new(Speed, "stream", StreamSuite.Run),
        new(Speed, "allocation", AllocationSuite.Run),
        new(Speed, "handover", HandoverSuite.Run),
        new(Accuracy, "tables", PublicDataSuites.Tables),
        new(Accuracy, "streams", PublicDataSuites.Streams),
        new(Accuracy, "skab", PublicDataSuites.Skab),
        new(Accuracy, "alerts", AlertSuite.Run),
        new(Accuracy, "paper", PaperSuite.Run),
        new(Accuracy, "tuning", TuningSuite.Run),
    ];
}
