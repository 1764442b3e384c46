using Microsoft.Win32.SafeHandles;

namespace AifStream.Worker.Files;

/// <summary>Standard output as bytes.</summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    public static Stream Open()
    {
        // The console's stream hides a closed pipe, so `replay - | head` would never end.
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0);
            if (!stream.CanSeek)
            {
                return stream;
            }

            stream.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    /// <summary>Whether a write failed because the reader has all that it wants.</summary>
    public static bool WasClosed(IOException failure) => failure.HResult == BrokenPipe;
}
