using System.Diagnostics;

namespace AifStream.Integration.Tests.Harness;

/// <summary>Waits for what other processes do.</summary>
internal static class Eventually
{
    /// <summary>Long enough for a loaded machine. Only a failing test waits it out.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <param name="condition">What must come true.</param>
    /// <param name="awaited">Ends the sentence "Gave up waiting for".</param>
    public static async Task Async(Func<bool> condition, Func<string> awaited)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            if (clock.Elapsed > Patience)
            {
                Assert.Fail($"Gave up waiting for {awaited()}");
            }

            await Task.Delay(clock.ElapsedMilliseconds < 3000 ? 10 : 50, TestContext.Current.CancellationToken);
        }
    }
}
