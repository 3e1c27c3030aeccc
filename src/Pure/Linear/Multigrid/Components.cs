using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Linear;

/// <summary>
/// Finds which unknowns are of one component, such as the displacement along x, however they are numbered. Each cluster of unknowns joins
/// the neighbour that it moves with most, as in Borůvka's algorithm. The clusters double at each round, and so does the evidence for the next.
/// </summary>
internal static class Components
{
    /// <summary>Neighbours of one component have an affinity near 1, and others near 0.</summary>
    private const double Alike = 0.4;

    /// <summary>No node has more than six components, so a cluster of less than half such a share of its body is not yet a whole one.</summary>
    private const int MostClusters = 12;

    /// <summary>Far more than clusters that double can need. It keeps the work in proportion to the entries, whatever they are.</summary>
    private const int MostRounds = 60;

    /// <summary>A label for each unknown of a matrix with a unit diagonal. A problem of one component may get a few, which does no harm.</summary>
    public static int[] Of(SparseRows a, Assembler assembler)
    {
        var errors = new SmoothErrors(a);
        var (labels, count) = ByBestNeighbour(a, errors).Groups();
        var contacts = Contacts.Of(a, errors, labels, count, assembler);
        for (var round = 0; round < MostRounds; round++)
        {
            var (groups, fewer) = NextGroups(contacts, Sizes(labels, contacts.Count));
            if (fewer == contacts.Count)
                break;
            labels = Array.ConvertAll(labels, label => groups[label]);
            contacts = contacts.Merged(groups, fewer, assembler);
        }

        return labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Partition ByBestNeighbour(SparseRows a, SmoothErrors errors)
    {
        var clusters = new Partition(a.Order);
        for (var i = 0; i < a.Order; i++)
        {
            var best = i;
            var most = Alike;
            foreach (var j in a.ColumnsOf(i))
            {
                var affinity = errors.Affinity(i, j);
                if (j == i || affinity <= most)
                    continue;
                best = j;
                most = affinity;
            }

            clusters.Merge(i, best);
        }

        return clusters;
    }

    /// <summary>Small clusters are forced to join others only in a round in which none would do so willingly.</summary>
    private static (int[] Groups, int Count) NextGroups(Contacts contacts, int[] sizes)
    {
        var willing = Joining(contacts, (_, affinity) => affinity > Alike);
        if (willing.Count < contacts.Count)
            return willing;
        var bodySizes = BodySizes(contacts, sizes);
        return Joining(contacts, (cluster, _) => sizes[cluster] < bodySizes[cluster] / MostClusters);
    }

    /// <summary>The groups that form if each cluster that would do so joins its most alike neighbour.</summary>
    private static (int[] Groups, int Count) Joining(Contacts contacts, Func<int, double, bool> wouldJoin)
    {
        var groups = new Partition(contacts.Count);
        for (var cluster = 0; cluster < contacts.Count; cluster++)
        {
            var (neighbour, affinity) = contacts.MostAlike(cluster);
            if (wouldJoin(cluster, affinity))
                groups.Merge(cluster, neighbour);
        }

        return groups.Groups();
    }

    /// <summary>For each cluster, the unknowns of the connected body that it is in.</summary>
    private static int[] BodySizes(Contacts contacts, int[] sizes)
    {
        var (bodies, count) = Partition.OfPieces(contacts.Couplings).Groups();
        var totals = new int[count];
        for (var cluster = 0; cluster < sizes.Length; cluster++)
            totals[bodies[cluster]] += sizes[cluster];
        return Array.ConvertAll(bodies, body => totals[body]);
    }

    private static int[] Sizes(int[] labels, int count)
    {
        var sizes = new int[count];
        foreach (var label in labels)
            sizes[label]++;
        return sizes;
    }
}
