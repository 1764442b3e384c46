using AifStream.Formats;

namespace AifStream.Worker.Files;

/// <summary>A file that a command is to write. <see cref="OutputFiles"/> has checked that it may.</summary>
/// <param name="given">The path as the user gave it.</param>
/// <param name="path">The path with its links followed.</param>
internal sealed class OutputFile(string given, string path)
{
    private string Draft => $"{path}.{Environment.ProcessId}.tmp";

    private bool IsDevice => Path.GetFullPath(given) is var full
        && (full.StartsWith("/proc/", StringComparison.Ordinal)
            || (full.StartsWith("/dev/", StringComparison.Ordinal)
                && !full.StartsWith("/dev/shm/", StringComparison.Ordinal)));

    /// <summary>Finds out now, and not after a long run, whether the file can be written.</summary>
    public void Probe(string option)
    {
        try
        {
            if (!IsDevice)
            {
                File.Create(Draft, 1, FileOptions.DeleteOnClose).Dispose();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error is DirectoryNotFoundException
                ? "its folder does not exist"
                : "its folder cannot be written";
            throw new InputException($"{option}: cannot write '{given}': {cause}.", error);
        }
    }

    /// <summary>
    /// Writes the file whole or not at all: a reader never sees a part, and a failure keeps the old one.
    /// </summary>
    public void Write(Action<Stream> write)
    {
        using (var inPlace = OpenIfNoPlainFile())
        {
            if (inPlace is not null)
            {
                write(inPlace);
                return;
            }
        }

        try
        {
            using (var draft = File.Create(Draft))
            {
                write(draft);
                draft.Flush(flushToDisk: true);
            }

            File.Move(Draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(Draft);
        }
    }

    /// <summary>Opens the file with no buffer, for output that someone may follow as it grows.</summary>
    public Stream OpenLive()
    {
        if (OpenIfNoPlainFile() is { } inPlace)
        {
            return inPlace;
        }

        // Not truncated, since a hard link may make it one of the inputs.
        File.Delete(path);
        return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0);
    }

    /// <summary>A device or a named pipe must be written to, not replaced.</summary>
    private FileStream? OpenIfNoPlainFile()
    {
        if (!IsDevice && new FileInfo(path) is not { Exists: true, Length: 0 })
        {
            return null;
        }

        var stream = new FileStream(given, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0);
        if (IsDevice || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }
}
