using System.CommandLine;
using AifStream.Forest;

namespace AifStream.Worker.Settings;

/// <summary>The <c>--config</c> and <c>--set</c> options that every command takes.</summary>
internal sealed class SettingsArguments
{
    private readonly Option<string[]> _files = new("--config")
    {
        Description = "A JSON file of settings. May be repeated; later files win.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> _assignments = new("--set")
    {
        Description = "One setting, which wins over files and the environment. May be repeated.",
        HelpName = "Section:Key=value",
    };

    public SettingsArguments(Command command)
    {
        command.Options.Add(_files);
        command.Options.Add(_assignments);
    }

    /// <summary>Reads every layer of the settings.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="check">The command's own demands, so that they are reported along with all other errors.</param>
    /// <exception cref="SettingsException">Anything is wrong with them.</exception>
    public AifStreamSettings Load(
        ParseResult parsed, Func<AifStreamSettings, IEnumerable<SettingError>>? check = null) =>
        Sources(parsed).Load(Console.Error, check);

    public SettingsSources Sources(ParseResult parsed) => new()
    {
        // Beside the program and never in the working directory, where it may belong to some other program.
        AppSettings = Path.Combine(AppContext.BaseDirectory, "appsettings.json"),
        Files = parsed.GetValue(_files) ?? [],
        Variables = Environment.GetEnvironmentVariables(),
        Assignments = parsed.GetValue(_assignments) ?? [],
    };
}
