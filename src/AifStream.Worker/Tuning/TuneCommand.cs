using System.CommandLine;
using AifStream.Detection;
using AifStream.Forest;
using AifStream.Formats;
using AifStream.Worker.Files;

namespace AifStream.Worker.Tuning;

/// <summary><c>aifstream tune</c>: learns sensitivities from a few confirmed anomalies.</summary>
internal static class TuneCommand
{
    public static Command Create()
    {
        var command = new Command("tune", "Print settings that are learned from a file's confirmed anomalies.");
        var arguments = new FileArguments(command);
        var label = command.Options.Single(option => option.Name == "--label");
        label.Description = "The column in which 1 marks a confirmed anomaly. All other rows count as unlabelled.";
        label.Required = true;
        command.SetAction(parsed =>
        {
            Tune(arguments.Start(parsed));
            return ExitCodes.Done;
        });
        return command;
    }

    private static void Tune(FileJob job)
    {
        var options = job.Settings.Detector;
        SettingsException.ThrowIfAny(SettingChecks.Require(
            "Forest:ExtensionLevel",
            options.Forest.ExtensionLevel != 0,
            "level 0 ignores sensitivities, so there is nothing to tune. Use level 1 or more."));

        using var file = job.Open(job.Path, job.Settings.Input, job.Label, options);
        var rows = file.ReadAll();
        var table = FeatureTable.From(options, rows.Records);
        bool[] isAnomaly = [.. table.Records.Select(record => rows.Labels[record] == true)];
        if (rows.RowCount > isAnomaly.Length)
        {
            job.Log.WriteLine($"warning: {rows.RowCount - isAnomaly.Length:N0} rows are unusable, and left out.");
        }

        ThrowIfTooFew(isAnomaly, $"{file.Name}: tune needs at least", DisplayText.Quote(job.Label!));
        var tuner = new Tuner(new LabelledRows(table, isAnomaly, options.Forest), options);
        Lesson lesson;
        using (ProgressLine.Start(() => $"Trying sensitivities {tuner.Progress:(0%)}", writesScores: false))
        {
            lesson = tuner.Run(job.Settings.Processing.ThreadCount);
        }

        foreach (var line in LessonText.Lines(lesson, table.Names))
        {
            job.Log.WriteLine(line);
        }

        Console.Out.WriteLine(TunedSettings.ToJson(job.Settings, file.Schema, lesson.Learned));
    }

    private static void ThrowIfTooFew(bool[] isAnomaly, string needs, string label)
    {
        var anomalies = isAnomaly.Count(flag => flag);
        if (anomalies < Tuner.LeastAnomalies)
        {
            throw new InputException(
                $"{needs} {Tuner.LeastAnomalies} usable rows with 1 in {label}, but found {anomalies}. "
                + $"Confirm {Tuner.LeastAnomalies - anomalies} more.");
        }

        if (isAnomaly.Length - anomalies is var others and < Tuner.LeastUnlabelled)
        {
            throw new InputException(
                $"{needs} {Tuner.LeastUnlabelled} usable rows without 1 in {label}, but found {others}.");
        }
    }
}
