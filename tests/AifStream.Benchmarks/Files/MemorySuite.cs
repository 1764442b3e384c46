using System.Diagnostics;

namespace AifStream.Benchmarks;

/// <summary>The peak memory of the file commands, and whether that of <c>replay</c> grows with the file.</summary>
internal static class MemorySuite
{
    private const int Rows = 1_000_000;
    private const int Width = 8;

    public static async Task Run(Bench bench)
    {
        var rows = Noise.Rows(Rows, Width);
        var small = Csv.Write(bench.Scratch("million.csv"), rows, Width);
        var large = bench.Scratch("ten-million.csv");
        await File.WriteAllLinesAsync(large, File.ReadLines(small).Take(1)
            .Concat(Enumerable.Range(0, 10).SelectMany(_ => File.ReadLines(small).Skip(1))));

        var (first, second) = (await Peak(bench, "replay", small), await Peak(bench, "replay", large));
        File.Delete(large);
        bench.Table.Add(
            $"Peak memory of `replay`, {10 * Rows:N0} rows against {Rows:N0}",
            $"{second:0} MiB against {first:0} MiB",
            "within 20%",
            second <= 1.2 * first);
        bench.Table.Add($"Peak memory of `score`, {Rows:N0} × {Width}", $"{await Peak(bench, "score", small):0} MiB");
    }

    /// <summary>The most MiB that the process had held by its last output. Its exit loses the figure.</summary>
    private static async Task<double> Peak(Bench bench, string command, string path)
    {
        using var process = Process.Start(new ProcessStartInfo(bench.Program, [command, path])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var log = process.StandardError.ReadToEndAsync();
        var (buffer, peak) = (new byte[1 << 20], 0L);
        while (await process.StandardOutput.BaseStream.ReadAtLeastAsync(buffer, buffer.Length, false) == buffer.Length)
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException) when (process.HasExited)
            {
                // Only its last bytes were still in the pipe.
            }
        }

        await process.WaitForExitAsync();
        return process.ExitCode == 0 && peak > 0 ? peak / 1048576.0 : throw new InvalidOperationException(await log);
    }
}
