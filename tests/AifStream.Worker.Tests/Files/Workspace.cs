using System.Diagnostics;
using System.Text;
using AifStream.Tests;

namespace AifStream.Worker.Tests.Files;

/// <summary>A folder for one test, in which the real program runs under a memory cap.</summary>
internal sealed class Workspace : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("aifstream-");
    private readonly List<Process> _processes = [];

    /// <summary>The heap starts with the share of 512 MiB that .NET takes in a container.</summary>
    public Dictionary<string, string> Environment { get; } = new() { ["DOTNET_GCHeapHardLimit"] = $"{384 << 20:x}" };

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    public void Write(string name, string text) => File.WriteAllText(PathOf(name), text);

    public byte[] Read(string name) => File.ReadAllBytes(PathOf(name));

    /// <summary>Writes a table of three noisy columns, f0 to f2, and returns its lines.</summary>
    public List<string> WriteNoise(string name, int rows)
    {
        List<string> lines = ["f0,f1,f2", .. Noise.Rows(rows, 3).Chunk(3).Select(row => string.Join(',', row))];
        File.WriteAllLines(PathOf(name), lines);
        return lines;
    }

    /// <summary>Starts the program with its three streams piped.</summary>
    /// <param name="commandLine">The arguments, with spaces between them and none inside.</param>
    public Process Start(string commandLine)
    {
        var dotnet = System.Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var program = Path.Combine(AppContext.BaseDirectory, "aifstream.dll");
        var start = new ProcessStartInfo(dotnet, [program, .. commandLine.Split(' ')])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = new UTF8Encoding(false, throwOnInvalidBytes: true),
        };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        _processes.Add(Process.Start(start)!);
        return _processes[^1];
    }

    public async Task<Outcome> RunAsync(string commandLine, string input = "")
    {
        var process = Start(commandLine);
        var (output, log) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        return new Outcome(await ExitOfAsync(process), await output, await log);
    }

    public static async Task<int> ExitOfAsync(Process process)
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        return process.ExitCode;
    }

    public void Dispose()
    {
        foreach (var process in _processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _folder.Delete(recursive: true);
    }
}
