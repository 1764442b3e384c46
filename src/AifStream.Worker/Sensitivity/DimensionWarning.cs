using AifStream.Forest;

namespace AifStream.Worker.Sensitivity;

/// <summary>
/// The paper's high-dimension effect: among many features, a favoured one is a small part of every cut. A lower
/// extension level gives it more of each cut that uses it, but fewer cuts do, so either end can drown a setting.
/// </summary>
/// <param name="SuggestedExtensionLevel">The highest at which the favoured carry half of a cut.</param>
/// <param name="Message">What is wrong, and what to do.</param>
internal sealed record DimensionWarning(int SuggestedExtensionLevel, string Message)
{
    private const int LeastFeatures = 10;

    /// <summary>How many times the median α a direction must have to count as favoured.</summary>
    private const double Favour = 1.2;

    private const double LeastShareOfCuts = 0.25;

    public static DimensionWarning? For(SensitivityModel model, int? extensionLevel) => model.Components
        .OrderByDescending(component => component.Weight)
        .Select(component => For(component.PrincipalDirections(), model.Features, extensionLevel))
        .FirstOrDefault(warning => warning is not null);

    private static DimensionWarning? For(
        IReadOnlyList<PrincipalDirection> principal, IReadOnlyList<string> features, int? extensionLevel)
    {
        // The forest leaves out features whose α is 0, so they crowd nothing.
        double[] variances = [.. principal.Select(each => each.Alpha * each.Alpha).Where(v => v > 1e-28)];
        var full = variances.Length - 1;
        var count = variances.Count(variance => variance > Favour * Favour * variances[variances.Length / 2]);
        if (variances.Length < LeastFeatures || count == 0)
        {
            return null;
        }

        var (alsoFavoured, rest) = (variances[1..count].Sum(), variances[count..].Sum());
        var level = Math.Min(extensionLevel ?? full, full);
        var suggested = Enumerable.Range(1, full).LastOrDefault(candidate => Share(candidate) >= 0.5 - 1e-9, 1);
        var cutsUsing = Math.Min(1, count * (level + 1.0) / variances.Length);
        var strongest = NamedWeights.Of(principal[0].Vector, features, digits: 2);
        var subject = strongest.Count == 1 ? NamedWeights.Show(strongest.Keys.First()) : "a direction";
        subject += count > 1 ? $" and {count - 1} more" : "";
        var drowned = $"the high dimension will drown the sensitivity to {subject}: among {features.Count} features,";
        if (level > suggested)
        {
            var factor = Math.Ceiling(10 * Math.Sqrt(rest / (variances[0] + alsoFavoured))) / 10;
            return new(
                suggested,
                $"{drowned} that carries {Share(level):0%} of a cut. The suggested extension level, "
                + $"Forest:ExtensionLevel={suggested}, makes it half of each cut that uses it, but fewer cuts will. "
                + $"Multiplying that sensitivity by {factor:0.0} at the full level makes it half of every cut.");
        }

        return level < suggested && cutsUsing < LeastShareOfCuts
            ? new(
                suggested,
                $"{drowned} only {cutsUsing:0%} of the cuts at level {level} use that. "
                + $"The suggested extension level is Forest:ExtensionLevel={suggested}.")
            : null;

        // Of a cut that has the strongest direction and this many others.
        double Share(int others) =>
            (variances[0] + (alsoFavoured * others / full)) / (variances[0] + ((alsoFavoured + rest) * others / full));
    }
}
