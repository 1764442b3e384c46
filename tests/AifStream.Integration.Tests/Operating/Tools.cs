using System.Diagnostics;
using AifStream.Integration.Tests.Harness;
using AifStream.Tests;

namespace AifStream.Integration.Tests.Operating;

/// <summary>The outside programs that <c>.ci/install-tools</c> installs.</summary>
internal static class Tools
{
    /// <summary>The first of these programs that is installed. Without one the test skips, or in CI fails.</summary>
    public static string Find(params string[] names)
    {
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Append(Repository.PathOf("artifacts/tools"));
        var found = names.SelectMany(_ => folders, (name, folder) => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        var complaint = $"{names[0]} is not installed.";
        Assert.SkipWhen(found is null && Environment.GetEnvironmentVariable("CI") is null, complaint);
        return found ?? throw new FileNotFoundException(complaint);
    }

    public static WorkerProcess Start(string name, params string[] arguments) =>
        new(new ProcessStartInfo(Find(name), arguments));

    /// <summary>Asserts that the program succeeds, and returns its standard output.</summary>
    public static async Task<string> RunAsync(string name, params string[] arguments)
    {
        using var tool = Start(name, arguments);
        return await tool.SucceedAsync();
    }

    /// <summary>Asserts that the process ends with exit code 0, and returns its standard output.</summary>
    public static async Task<string> SucceedAsync(this WorkerProcess process)
    {
        var exitCode = await process.AwaitExitAsync();
        Assert.True(exitCode == 0, $"Exit code {exitCode}:\n{process.Log}{await process.Output}");
        return await process.Output;
    }
}
