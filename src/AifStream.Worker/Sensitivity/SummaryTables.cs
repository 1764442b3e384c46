using Spectre.Console;

namespace AifStream.Worker.Sensitivity;

/// <summary>A <see cref="SensitivitySummary"/> for a person to read.</summary>
internal static class SummaryTables
{
    private const int BarLength = 20;
    private const int MostPrincipalDirections = 8;

    public static string Of(SensitivitySummary summary)
    {
        var text = new StringWriter();
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = Console.IsOutputRedirected ? 120 : Math.Max(60, Console.WindowWidth);

        Write(["Feature", "α", ""], summary.Features.Select(each => Row(NamedWeights.Show(each.Name), each.Alpha)));
        Write(
            ["Principal direction", "α", ""],
            summary.PrincipalDirections.GroupBy(row => row.Part).SelectMany(Abridge));
        Write(["Direction", "α", ""], summary.Directions.Select(Row));
        Write(["Region", "τ", "Standard error"], summary.Regions.Select(Row));
        return text.ToString();

        void Write(string[] headings, IEnumerable<string[]> rows)
        {
            var table = new Table().Border(TableBorder.Rounded).AddColumns(headings);
            foreach (var row in rows)
            {
                // As Text, since a name in square brackets would be taken for markup.
                table.AddRow(row.Select(cell => new Text(cell)));
            }

            if (table.Rows.Count > 0)
            {
                console.Write(table);
            }
        }
    }

    private static string[] Row(string name, double alpha) =>
        [name, $"{alpha:0.0000}", new string('█', (int)Math.Round(alpha * BarLength))];

    private static string[] Row(SensitivitySummary.Direction direction) => Row(
        (direction.Part is { } part ? $"part {part}: " : "") + NamedWeights.Describe(direction.Vector),
        direction.Alpha);

    private static string[] Row(SensitivitySummary.Region region) =>
        [Name(region), $"{region.Tau:0.0000}", $"{region.StandardError:0.0000}"];

    private static IEnumerable<string[]> Abridge(IEnumerable<SensitivitySummary.Direction> directions)
    {
        var rows = directions.Select(Row).ToList();
        var hidden = rows.Count - MostPrincipalDirections;
        return hidden < 2 ? rows : [.. rows[..^(hidden + 1)], [$"({hidden} more)", "", ""], rows[^1]];
    }

    private static string Name(SensitivitySummary.Region region) => region switch
    {
        { Axis: { } axis } => $"cone of {region.Degrees}° around {NamedWeights.Describe(axis)}",
        { Features: { } names } => $"subspace of {string.Join(", ", names.Select(NamedWeights.Show))}",
        _ => "whole sphere",
    };
}
