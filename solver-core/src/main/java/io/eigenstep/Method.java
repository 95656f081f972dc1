package io.eigenstep;

import io.eigenstep.internal.method.Family;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An integration method. Immutable. */
public final class Method {
    private static final Method MRK = new Method(
            "mrk", "two-stage multistep Runge-Kutta, orders 1 to 7; its blocks fill two cores", Family::twoStages);
    private static final Method MRK3 = new Method(
            "mrk3", "three-stage multistep Runge-Kutta, orders 1 to 7; more stable, three cores", Family::threeStages);
    private static final Method BDF = new Method(
            "bdf",
            "backward differentiation, orders 1 to 5; the least work on one core",
            Family::backwardDifferentiation);

    private final String name;
    private final String description;
    private final Supplier<Family> construction;
    private @Nullable Family family;

    private Method(String name, String description, Supplier<Family> construction) {
        this.name = name;
        this.description = description;
        this.construction = construction;
    }

    /**
     * The default: stiffly accurate two-stage multistep Runge-Kutta formulas of orders 1 to 7, in the general form of
     * S. Li, Math. Comp. 69 (2000). Their stage matrices have real eigenvalues, so a step has two independent real
     * blocks. They are A(α)-stable, but not algebraically stable.
     */
    public static Method mrk() {
        return MRK;
    }

    /** Like {@link #mrk}, with three stages and blocks. The third buys wider angles of stability, not fewer steps. */
    public static Method mrk3() {
        return MRK3;
    }

    /** The backward differentiation formulas of orders 1 to 5, with a fixed leading coefficient. */
    public static Method bdf() {
        return BDF;
    }

    /** Every method that has a name, the default first. Later releases add to the list. */
    public static List<Method> all() {
        return List.of(MRK, MRK3, BDF);
    }

    /**
     * The method with the given {@link #name}.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Method named(String name) {
        for (Method method : all()) {
            if (method.name.equals(name)) {
                return method;
            }
        }
        throw Arguments.refusal(
                "there is no method '%s'; choose from %s",
                name, all().stream().map(Method::name).collect(Collectors.joining(", ")));
    }

    /** The name, as on the command line. */
    public String name() {
        return name;
    }

    /** One line for a person. */
    public String description() {
        return description;
    }

    @Override
    public String toString() {
        return name;
    }

    synchronized Family family() {
        if (family == null) {
            family = construction.get();
        }
        return family;
    }
}
