using AifStream.Forest;
using AifStream.Formats;

namespace AifStream.Worker.Sensitivity;

/// <summary>A direction as people give and read it, by name, and as the forest takes it, in feature order.</summary>
internal static class NamedWeights
{
    private const int MostShown = 5;

    /// <summary>α along one feature.</summary>
    public static double AlphaOf(this SensitivityModel model, int feature)
    {
        var axis = new double[model.Features.Count];
        axis[feature] = 1;
        return model.Alpha(axis);
    }

    public static double[] InOrder(IReadOnlyDictionary<string, double> named, IReadOnlyList<string> features)
    {
        var weights = new double[features.Count];
        foreach (var (name, weight) in named)
        {
            weights[Names.IndexOf(features, name)] = weight;
        }

        return weights;
    }

    /// <summary>The direction at length 1, rounded, less the features that do not move.</summary>
    public static Dictionary<string, double> Of(
        IReadOnlyList<double> weights, IReadOnlyList<string> features, int digits)
    {
        var length = weights.Aggregate(0.0, double.Hypot);
        return features.Zip(weights, (name, weight) => KeyValuePair.Create(name, Math.Round(weight / length, digits)))
            .Where(term => term.Value != 0)
            .ToDictionary();
    }

    /// <summary>The largest terms, as in <c>+0.80 flow -0.60 pressure</c>.</summary>
    public static string Describe(IReadOnlyDictionary<string, double> named)
    {
        var terms = named.Where(term => Math.Abs(term.Value) >= 0.005)
            .OrderByDescending(term => Math.Abs(term.Value))
            .Select(term => $"{term.Value:+0.00;-0.00} {Show(term.Key)}")
            .ToList();
        var shown = string.Join(' ', terms.Take(MostShown));
        return terms.Count > MostShown ? $"{shown} and {terms.Count - MostShown} more" : shown;
    }

    /// <summary>A name that cannot steer a terminal.</summary>
    public static string Show(string name) => DisplayText.Quote(name)[1..^1];
}
