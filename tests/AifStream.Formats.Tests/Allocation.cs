namespace AifStream.Formats.Tests;

internal static class Allocation
{
    private const int Repeats = 1000;

    /// <summary>
    /// Whole bytes allocated by each call once buffers have grown, which leaves out what the JIT takes.
    /// </summary>
    public static long OfRepeating(Action work)
    {
        work();
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var i = 0; i < Repeats; i++)
        {
            work();
        }

        return (GC.GetAllocatedBytesForCurrentThread() - before) / Repeats;
    }
}
