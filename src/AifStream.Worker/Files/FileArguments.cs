using System.CommandLine;
using AifStream.Worker.Settings;

namespace AifStream.Worker.Files;

/// <summary>What <c>replay</c> and <c>score</c> both take.</summary>
internal sealed class FileArguments
{
    private readonly SettingsArguments _settings;

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "A CSV, JSON Lines or JSON file, plain or with gzip; - is standard input.",
    };

    private readonly Option<string> _label = new("--label")
    {
        Description = "A column that marks anomalies with 1. It is never a feature, and adds accuracy figures.",
        HelpName = "COLUMN",
    };

    public FileArguments(Command command)
    {
        command.Arguments.Add(_file);
        command.Options.Add(_label);
        _settings = new SettingsArguments(command);
    }

    /// <summary>An option that names a file.</summary>
    public static Option<string> PathOption(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE" };

    /// <summary>Loads the settings and starts a job.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="otherInputs">Further files that the command reads, and so must not write.</param>
    public FileJob Start(ParseResult parsed, params string?[] otherInputs)
    {
        var path = parsed.GetRequiredValue(_file);
        var outputs = new OutputFiles([path, .. otherInputs, .. _settings.Sources(parsed).Files]);
        outputs.CheckStandardOutput();
        return new FileJob(path, parsed.GetValue(_label), _settings.Load(parsed), outputs, Console.Error);
    }
}
