namespace AifStream.Benchmarks;

internal static class Suites
{
    private const string Speed = "speed";

    public static IReadOnlyList<Suite> All { get; } =
    [
        new(Speed, "kernels", KernelSuite.Run),
        new(Speed, "files", FileSuite.Run),
    ];
}
