using AifStream.Formats;

namespace AifStream.Worker.Files;

/// <summary>Hands out a command's output files, refusing any that would replace an input or one another.</summary>
internal sealed class OutputFiles(IEnumerable<string?> inputs)
{
    private readonly Dictionary<string, string> _claimed =
        new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    public bool IsEmpty => _claimed.Count == 0;

    /// <summary>The file that <paramref name="option"/> names; null if it was not given.</summary>
    public OutputFile? Claim(string option, string? given)
    {
        if (given is null)
        {
            return null;
        }

        if (given is "" or "-" || Directory.Exists(given) || Path.EndsInDirectorySeparator(given))
        {
            throw new InputException($"{option} needs the name of a file, but is '{given}'.");
        }

        var path = Resolve(given);
        if (IsInput(path))
        {
            throw new InputException($"{option}: '{given}' is an input, and would be overwritten. Give another name.");
        }

        if (!_claimed.TryAdd(path, option) && path != "/dev/null")
        {
            throw new InputException($"{option} and {_claimed[path]} both name '{given}'.");
        }

        var file = new OutputFile(given, path);
        file.Probe(option);
        return file;
    }

    /// <summary>Refuses standard output that is appended to an input, which would then never end.</summary>
    public void CheckStandardOutput()
    {
        // A terminal or a socket may well be both.
        if (OperatingSystem.IsLinux() && Resolve("/dev/stdout") is var path && File.Exists(path)
            && !path.StartsWith("/dev/", StringComparison.Ordinal) && IsInput(path))
        {
            throw new InputException($"Standard output goes to '{path}', which is an input. Give another name.");
        }
    }

    /// <summary>The full path, with links followed in every part of it.</summary>
    private static string Resolve(string path)
    {
        var full = Path.GetFullPath(path);
        var entry = new FileInfo(full);
        full = entry.LinkTarget is null ? full : entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return Path.GetDirectoryName(full) is { } folder ? Path.Join(Resolve(folder), Path.GetFileName(full)) : full;
    }

    private bool IsInput(string path) => path != "/dev/null" && inputs
        .Where(input => !string.IsNullOrEmpty(input))
        .Select(input => Resolve(input == "-" ? "/dev/stdin" : input!))
        .Contains(path, _claimed.Comparer);
}
