using System.CommandLine;
using System.Text;
using AifStream.Worker.Files;

namespace AifStream.Worker.Reports;

/// <summary>What both reports share. A report has no script, and loads nothing.</summary>
internal static class ReportPage
{
    public static Option<string> Option(string description) =>
        new("--report") { Description = description, HelpName = "OUT.html" };

    public static void Write(OutputFile file, string kind, FileJob job, IEnumerable<Markup> sections)
    {
        var source = job.Path == "-" ? "standard input" : Path.GetFileName(job.Path);
        Markup page = $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{kind} of {source}</title>
            <style>{Markup.Asset("plots.css")}{Markup.Asset("report.css")}</style>
            </head>
            <body>
            <h1>{kind} of {source}</h1>
            {sections}
            </body>
            </html>

            """;
        file.Write(stream => stream.Write(Encoding.UTF8.GetBytes(page.ToString())));
    }

    public static Markup Figures(IEnumerable<(string Name, string Value)> figures)
    {
        var items = figures.Select(figure => Markup.Of($"<div><dt>{figure.Name}</dt><dd>{figure.Value}</dd></div>"));
        return $"<dl>{items}</dl>\n";
    }

    public static Markup Accuracy(FileJob job) => job.Accuracy is { } accuracy
        ? Section($"Accuracy against the column '{job.Label}'", "", Figures(accuracy.Lines()))
        : Markup.Empty;

    public static Markup Section(string title, string note, Markup body) =>
        $"<section><h2>{title}</h2><p>{note}</p>{body}</section>\n";

    /// <summary>Says what each class of mark stands for.</summary>
    public static Markup Legend(params IEnumerable<(string Mark, string Meaning)> entries)
    {
        var items = entries.Select(entry => Markup.Of($"<li class=\"{entry.Mark}\">{entry.Meaning}</li>"));
        return $"<ul class=\"legend\">{items}</ul>";
    }
}
