using static System.FormattableString;

namespace AifStream.Forest;

/// <summary>Finds everything wrong with the <c>Sensitivity</c> section, each by its key.</summary>
internal static class SensitivityChecks
{
    // Leaves room to square a value and to multiply several, which is how A is built.
    private const double Largest = 1e12;

    // A matrix typed with six digits is a little off symmetric and semi-definite, and is still meant to be both.
    private const double Tolerance = 1e-5;

    public static IEnumerable<SettingError> Check(SensitivityOptions options, IReadOnlyList<string>? features)
    {
        List<SettingError> errors = [];
        if (options.Mixture.Count > 0
            && options.Features.Count + options.Directions.Count + options.Covariance.Count > 0)
        {
            errors.Add(
                new(
                    "Sensitivity:Mixture",
                    "cannot stand beside Features, Directions or Covariance. Move them into its parts."));
        }

        if (options.Mixture.Count > 0 && options.Mixture.All(part => part.Weight == 0))
        {
            errors.Add(new("Sensitivity:Mixture", "every Weight is 0. At least one must be above 0."));
        }

        foreach (var (key, part) in options.Parts())
        {
            var found = CheckPart(key, part, features).ToList();
            if (found.Count == 0 && features is not null && SensitivityMatrix.IsZero(part, features))
            {
                var form = part.Covariance.Count > 0
                    ? "Covariance"
                    : part.Directions.Count > 0 ? "Directions" : "Features";
                found.Add(
                    new(
                        $"{key}:{form}",
                        "every sensitivity is 0, so nothing could be detected. At least one must be above 0."));
            }

            errors.AddRange(found);
        }

        return errors;
    }

    private static IEnumerable<SettingError> CheckPart(
        string key, MixtureOptions part, IReadOnlyList<string>? features) =>
    [
        .. NotNegative($"{key}:Weight", part.Weight),
        .. CheckNames($"{key}:Features", part.Features, features),
        .. part.Features.SelectMany(feature => NotNegative($"{key}:Features:{feature.Key}", feature.Value)),
        .. part.Directions.SelectMany((direction, i) => CheckDirection($"{key}:Directions:{i}", direction, features)),
        .. SettingChecks.Require(
            $"{key}:Covariance",
            part.Covariance.Count == 0 || part.Features.Count + part.Directions.Count == 0,
            "cannot stand beside Features or Directions. Give one or the other."),
        .. part.Covariance.Count > 0 && FaultOf(part.Covariance, features) is { } fault
            ? [new SettingError($"{key}:Covariance", fault)]
            : Array.Empty<SettingError>(),
    ];

    private static IEnumerable<SettingError> NotNegative(string key, double value) => value < 0
        ? [new(key, Invariant($"must not be negative, but is {value}."))]
        : SettingChecks.InRange(key, value, 0, Largest);

    private static IEnumerable<SettingError> CheckNames(
        string key, IReadOnlyDictionary<string, double> named, IReadOnlyList<string>? features) => features is null
        ? []
        :
        [
            .. named.Keys.SelectMany(name => SettingChecks.KnownFeature($"{key}:{name}", name, features)),
            .. named.Keys.GroupBy(name => Names.IndexOf(features, name))
                .Where(same => same.Key >= 0 && same.Count() > 1)
                .Select(same => new SettingError(key, $"names '{features[same.Key]}' more than once.")),
        ];

    private static IEnumerable<SettingError> CheckDirection(
        string key, DirectionOptions direction, IReadOnlyList<string>? features) =>
    [
        .. NotNegative($"{key}:Sensitivity", direction.Sensitivity),
        .. CheckNames($"{key}:Vector", direction.Vector, features),
        .. direction.Vector.SelectMany(
            part => SettingChecks.InRange($"{key}:Vector:{part.Key}", part.Value, -Largest, Largest)),
        .. SettingChecks.Require(
            $"{key}:Vector",
            direction.Vector.Values.Any(weight => weight != 0),
            "is zero, so it points nowhere. Give at least one feature a weight."),
    ];

    private static string? FaultOf(IReadOnlyList<IReadOnlyList<double>> matrix, IReadOnlyList<string>? features)
    {
        var size = features?.Count ?? matrix.Count;
        if (matrix.Count != size)
        {
            var names = string.Join(", ", features ?? []);
            return $"has the wrong size: {matrix.Count} rows for {size} features ({names}).";
        }

        if (Enumerable.Range(0, size).FirstOrDefault(row => matrix[row].Count != size, -1) is >= 0 and var ragged)
        {
            return $"has the wrong size: row {ragged} has {matrix[ragged].Count} values, and needs {size}.";
        }

        var largest = matrix.Max(row => row.Any(double.IsNaN) ? double.PositiveInfinity : row.Max(Math.Abs));
        if (largest > Largest * Largest)
        {
            return Invariant($"must hold finite numbers of at most {Largest * Largest}.");
        }

        for (var row = 0; row < size; row++)
        {
            for (var column = row + 1; column < size; column++)
            {
                var (value, mirror) = (matrix[row][column], matrix[column][row]);
                if (Math.Abs(value - mirror) > Tolerance * largest)
                {
                    return Invariant(
                        $"is not symmetric: [{row}][{column}] is {value}, but [{column}][{row}] is {mirror}.");
                }
            }
        }

        var least = largest == 0 ? 0 : SensitivityMatrix.LeastEigenvalue(matrix);
        return least < -Tolerance * largest
            ? Invariant($"is not positive semi-definite: it has the eigenvalue {least:G4}, and none may be negative.")
            : null;
    }
}
