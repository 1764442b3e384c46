using System.Globalization;
using AifStream.Forest;

namespace AifStream.Worker.Page;

/// <summary>The sensitivity α along one feature or one named direction.</summary>
internal sealed record LiveSensitivity(string Name, double Alpha)
{
    public static IReadOnlyList<LiveSensitivity> InForce(SensitivityOptions options, IReadOnlyList<string> features)
    {
        var model = SensitivityModel.Create(options, features);
        var directions = options.Directions.Concat(options.Mixture.SelectMany(part => part.Directions));
        return
        [
            .. features.Select(name => Along(name, new Dictionary<string, double> { [name] = 1 })),
            .. directions.Select(direction => Along(string.Join(' ', direction.Vector.Select(Term)), direction.Vector)),
        ];

        LiveSensitivity Along(string name, IReadOnlyDictionary<string, double> weights)
        {
            var direction = new double[features.Count];
            foreach (var (feature, weight) in weights)
            {
                direction[Names.IndexOf(features, feature)] = weight;
            }

            return new(name, model.Alpha(direction));
        }
    }

    private static string Term(KeyValuePair<string, double> weight) =>
        $"{weight.Value.ToString("+0.###;−0.###", CultureInfo.InvariantCulture)}\u00A0{weight.Key}";
}
