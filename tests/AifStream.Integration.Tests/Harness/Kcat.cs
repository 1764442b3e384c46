using System.ComponentModel;
using System.Diagnostics;

namespace AifStream.Integration.Tests.Harness;

/// <summary>The kcat program: a client that shares none of our code.</summary>
internal static class Kcat
{
    public static async Task<string> RunAsync(string servers, string input, params string[] arguments)
    {
        using var kcat = Start(["-b", servers, "-q", .. arguments]);
        var output = kcat.StandardOutput.ReadToEndAsync();
        await kcat.StandardInput.WriteAsync(input);
        kcat.StandardInput.Close();
        await kcat.WaitForExitAsync().WaitAsync(Eventually.Patience);
        Assert.Equal(0, kcat.ExitCode);
        return await output;
    }

    private static Process Start(string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo("kcat", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
        }
        catch (Win32Exception) when (Environment.GetEnvironmentVariable("CI") is null)
        {
            Assert.Skip("kcat is not installed.");
            throw;
        }
    }
}
