using System.Numerics;

namespace AifStream.Forest;

/// <summary>
/// The paper's Algorithm 2, a level at a time. Its buffers serve every tree of a forest; not thread-safe.
/// </summary>
internal sealed class TreeGrower(TrainingRows rows, NormalSampler normals, int sampleSize)
{
    /// <summary>In spreads: wider than a Gaussian sample of 256 all but ever gets.</summary>
    private const float OrdinaryRange = 7;

    private const float MostDamping = 32;
    private const float OpenRange = 1e30f;

    // Leaving one range by far counts for more than nearing the ends of two, which would undo a mixture's lean toward
    // the directions between its parts. Wider ranges leave that to the cuts, and still tell far from farther.
    private readonly float _widening = normals.IsMixture ? 0.4f : 0;

    private readonly int _depthLimit = BitOperations.Log2((uint)sampleSize - 1) + 1;
    private readonly int[] _everyFeature = [.. Enumerable.Range(0, rows.FeatureCount)];
    private readonly float[] _leafEdges =
        [.. Enumerable.Range(0, sampleSize + 1).Select(count => -(float)(1 + ExpectedDepth.Of(count)))];

    private readonly float[] _sides = new float[sampleSize + TrainingRows.Lanes];
    private readonly float[] _lows = new float[rows.Stride];
    private readonly float[] _highs = new float[rows.Stride];
    private readonly int[] _columns = new int[rows.FeatureCount];
    private readonly float[] _damping = new float[rows.FeatureCount];
    private readonly List<TreeLevel> _levels = [];
    private List<Node> _nodes = [];
    private List<Node> _children = [];
    private float[] _weights = [];
    private int[] _features = [];
    private int[] _featureCounts = [];

    /// <summary>Grows a tree from the numbered rows, and reorders <paramref name="sample"/>.</summary>
    /// <param name="sample">The rows' numbers.</param>
    /// <param name="dampsLongTails">
    /// Whether to measure a long-tailed feature by its range and not by its spread.
    /// </param>
    /// <param name="random">The tree's own generator.</param>
    public Tree Grow(Span<int> sample, bool dampsLongTails, ref SplitMix random)
    {
        Array.Fill(_damping, 1);
        if (dampsLongTails)
        {
            rows.Bound(sample, _everyFeature, _lows, _highs);
            for (var feature = 0; feature < _damping.Length; feature++)
            {
                _damping[feature] /= Math.Clamp((_highs[feature] - _lows[feature]) / OrdinaryRange, 1, MostDamping);
            }
        }

        _levels.Clear();
        _nodes.Add(new Node(0, sample.Length));
        while (_nodes.Count > 0)
        {
            var level = new TreeLevel(_nodes.Count + 1, DrawNormals(ref random));
            _levels.Add(level);
            for (var node = 0; node < _nodes.Count; node++)
            {
                Split(level, node, sample, ref random);
            }

            (_nodes, _children) = (_children, _nodes);
            _children.Clear();
        }

        return new Tree([.. _levels]);
    }

    /// <summary>Draws every normal of a level, and returns the features that they use between them.</summary>
    private int[] DrawNormals(ref SplitMix random)
    {
        var width = normals.MostFeatures;
        if (_featureCounts.Length < _nodes.Count)
        {
            _featureCounts = new int[2 * _nodes.Count];
            _features = new int[_featureCounts.Length * width];
            _weights = new float[_featureCounts.Length * width];
        }

        Array.Clear(_columns);
        for (var node = 0; node < _nodes.Count; node++)
        {
            var features = _features.AsSpan(node * width, width);
            _featureCounts[node] = normals.Draw(features, _weights.AsSpan(node * width, width), ref random);
            foreach (var feature in features[.._featureCounts[node]])
            {
                _columns[feature] = TreeLevel.NormalColumn;
            }
        }

        var used = _columns.Contains(0)
            ? Array.FindAll(_everyFeature, feature => _columns[feature] != 0)
            : _everyFeature;
        for (var i = 0; i < used.Length; i++)
        {
            _columns[used[i]] += i;
        }

        return used;
    }

    private void Split(TreeLevel level, int node, Span<int> sample, ref SplitMix random)
    {
        var (start, count) = _nodes[node];
        var slot = node + TreeLevel.RootSlot;
        var members = sample.Slice(start, count);
        var features = _features.AsSpan(node * normals.MostFeatures, _featureCounts[node]);
        var weights = _weights.AsSpan(node * normals.MostFeatures, features.Length);

        rows.Bound(members, features, _lows, _highs);
        var bias = PlaceCut(level, slot, features, weights, ref random);
        rows.Project(members, features, weights, bias, _sides);
        var left = Partition(members, _sides, out var low, out var high);

        // The range of a few rows says little, so it is left open. Identical rows need some width, or 0 divides 0.
        var margin = count < sampleSize / 16
            ? OpenRange
            : (_widening * (high - low)) + (Math.Max(Math.Abs(low), Math.Abs(high)) * 1e-6f) + 1e-15f;
        level[TreeLevel.BiasColumn, slot] = bias;
        level[TreeLevel.LowColumn, slot] = low - margin;
        level[TreeLevel.HighColumn, slot] = high + margin;
        level[TreeLevel.LeftColumn, slot] = EdgeTo(new Node(start, left));
        level[TreeLevel.RightColumn, slot] = EdgeTo(new Node(start + left, count - left));
    }

    /// <summary>Damps and stores a normal, and returns the bias that puts its cut through a random point.</summary>
    private float PlaceCut(
        TreeLevel level, int slot, ReadOnlySpan<int> features, Span<float> weights, ref SplitMix random)
    {
        var offset = 0.0;
        for (var i = 0; i < features.Length; i++)
        {
            var feature = features[i];
            var (weight, low) = (weights[i] * _damping[feature], _lows[feature]);
            offset += weight * (low + (random.NextUnit() * ((double)_highs[feature] - low)));
            level[_columns[feature], slot] = weights[i] = weight;
        }

        return (float)-offset;
    }

    private float EdgeTo(Node child)
    {
        if (child.Count <= 1 || _levels.Count == _depthLimit)
        {
            return _leafEdges[child.Count];
        }

        _children.Add(child);
        return _children.Count;
    }

    // Swaps whatever the side, because a branch on it is mispredicted half the time.
    private static int Partition(Span<int> members, ReadOnlySpan<float> sides, out float low, out float high)
    {
        var (least, most, left) = (sides[0], sides[0], 0);
        for (var i = 0; i < members.Length; i++)
        {
            var side = sides[i];
            least = float.MinNative(least, side);
            most = float.MaxNative(most, side);
            (members[i], members[left]) = (members[left], members[i]);
            left += side <= 0 ? 1 : 0;
        }

        (low, high) = (least, most);
        return left;
    }

    private readonly record struct Node(int Start, int Count);
}
