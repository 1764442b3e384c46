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
        var read = inputs.Where(input => !string.IsNullOrEmpty(input)).Select(input => input == "-" ? "/dev/stdin" : input!);
        if (path != "/dev/null" && read.Select(Resolve).Contains(path, _claimed.Comparer))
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

    /// <summary>The full path, with links followed in every part of it.</summary>
    private static string Resolve(string path)
    {
        var full = Path.GetFullPath(path);
        var entry = new FileInfo(full);
        full = entry.LinkTarget is null ? full : entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        return Path.GetDirectoryName(full) is { } folder ? Path.Join(Resolve(folder), Path.GetFileName(full)) : full;
    }
}
