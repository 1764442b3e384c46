using System.Diagnostics;

namespace AifStream.Benchmarks;

/// <summary>
/// Runs another program to its end. Any exit code but 0 is an exception that holds its standard error.
/// </summary>
internal static class Child
{
    public static Task<string> Output(string program, IEnumerable<string> arguments) =>
        Run(program, arguments, output => output.ReadToEndAsync());

    /// <summary>The wall time from start to exit, with standard output going straight to a file.</summary>
    public static async Task<TimeSpan> Time(string program, IEnumerable<string> arguments, string outputPath)
    {
        File.Delete(outputPath);
        var clock = Stopwatch.StartNew();
        await Output("sh", ["-c", "exec \"$@\" > \"$0\"", outputPath, program, .. arguments]);
        return clock.Elapsed;
    }

    public static async Task<T> Run<T>(string program, IEnumerable<string> arguments, Func<StreamReader, Task<T>> read)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        var errors = process.StandardError.ReadToEndAsync();
        var result = await read(process.StandardOutput);
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? result
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}:\n{await errors}{result}");
    }
}
