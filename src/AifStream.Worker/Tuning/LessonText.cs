using AifStream.Forest;
using AifStream.Worker.Sensitivity;

namespace AifStream.Worker.Tuning;

/// <summary>A <see cref="Lesson"/> in words.</summary>
internal static class LessonText
{
    private const int MostFeatures = 6;
    private const int MostDirections = 2;

    public static IEnumerable<string> Lines(Lesson lesson, IReadOnlyList<string> features) =>
    [
        $"ROC AUC of {lesson.Anomalies:N0} confirmed anomalies against the unlabelled rows, each held out:",
        $"  {lesson.CurrentAuc:0.0000}  the current sensitivities",
        .. lesson.Tried.Select(trial => $"  {trial.Auc:0.0000}  {trial.Name}"),
        .. lesson.Learned is { } learned
            ? Describe(lesson, learned, features)
            : ["Nothing helps beyond chance, so the sensitivities are kept: the default, unless you set any."],
    ];

    private static IEnumerable<string> Describe(
        Lesson lesson, SensitivityOptions learned, IReadOnlyList<string> features)
    {
        var model = SensitivityModel.Create(learned, features);
        var strongest = features
            .Select((name, i) => (Name: name, Alpha: model.AlphaOf(i)))
            .OrderByDescending(feature => feature.Alpha)
            .Take(MostFeatures)
            .Select(feature => $"{NamedWeights.Show(feature.Name)} {feature.Alpha:0.00}");
        var directions = learned.Mixture.SelectMany(part => part.Directions.Take(MostDirections)).Select(direction =>
            $"  α {model.Alpha(NamedWeights.InOrder(direction.Vector, features)):0.00} along "
            + NamedWeights.Describe(direction.Vector));
        return
        [
            $"Learned: {lesson.Tried[0].Name}.",
            .. directions,
            $"  α by feature, highest first: {string.Join(", ", strongest)}",
            $"Expected gain in ROC AUC: {lesson.Gain.Value:+0.0000} "
                + $"(standard error {lesson.Gain.StandardError:0.0000}), "
                + $"from {lesson.CurrentAuc:0.0000} to {lesson.CurrentAuc + lesson.Gain.Value:0.0000}, "
                + "on anomalies that were held out.",
        ];
    }
}
