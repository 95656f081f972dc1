package io.eigenstep.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.GeneralCodingRules.ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import io.eigenstep.DenseJacobian;
import io.eigenstep.EjmlJacobian;
import io.eigenstep.Event;
import io.eigenstep.FailureReason;
import io.eigenstep.LinearSolver;
import io.eigenstep.Norm;
import io.eigenstep.Preconditioner;
import io.eigenstep.RangedRightHandSide;
import io.eigenstep.RightHandSide;
import io.eigenstep.SparseJacobian;
import io.eigenstep.StopRule;
import io.eigenstep.Switching;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Checks the compiled classes against the dependency rules of docs/architecture.md, with ArchUnit. The test is in the
 * command-line module because all modules that the rules cover are on that module's class path.
 */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.eigenstep");

    /** A package below {@code io.eigenstep} with its subpackages, and the names of the layers that it may use. */
    private record Layer(String packageName, List<String> allowed) {
        static Layer of(String packageName, String... allowed) {
            return new Layer(packageName, List.of(allowed));
        }

        /** Returns the last part of the package name. */
        String name() {
            return packageName.substring(packageName.lastIndexOf('.') + 1);
        }
    }

    /** Every layer except "api", which is the package {@code io.eigenstep} itself. */
    private static final List<Layer> LAYERS = List.of(
            Layer.of(
                    "internal.driver",
                    "api",
                    "event",
                    "switching",
                    "method",
                    "step",
                    "contractivity",
                    "newton",
                    "jacobian",
                    "linsolve",
                    "problem",
                    "tolerance",
                    "linalg",
                    "work"),
            Layer.of("internal.switching", "api", "step", "problem", "tolerance", "linalg", "work"),
            Layer.of("internal.event", "api", "problem", "linalg"),
            Layer.of(
                    "internal.method",
                    "api",
                    "step",
                    "contractivity",
                    "newton",
                    "formula",
                    "problem",
                    "tolerance",
                    "linalg"),
            Layer.of("internal.step", "api", "contractivity", "newton", "formula", "problem", "tolerance", "linalg"),
            Layer.of("internal.contractivity", "api", "jacobian", "linsolve", "problem", "tolerance", "linalg"),
            Layer.of("internal.newton", "jacobian", "linsolve", "problem", "tolerance", "linalg", "work"),
            Layer.of("internal.jacobian", "api", "linsolve", "problem", "tolerance", "linalg", "work"),
            Layer.of("internal.linsolve", "api", "linalg", "work"),
            Layer.of("internal.problem", "api", "tolerance", "linalg", "work"),
            Layer.of("internal.tolerance", "linalg", "work"),
            Layer.of("internal.linalg", "work"),
            Layer.of("internal.formula"),
            Layer.of("internal.work"),
            Layer.of("cli", "api", "models", "problems", "parallel", "gpu"),
            Layer.of("models", "api"),
            Layer.of("problems", "api"),
            Layer.of("parallel", "api", "work"),
            Layer.of("gpu", "api", "work"));

    @Test
    void eachLayerDependsOnlyOnItsAllowedLayers() {
        LayeredArchitecture architecture = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("api")
                .definedBy("io.eigenstep");
        for (Layer layer : LAYERS) {
            architecture = architecture.layer(layer.name()).definedBy("io.eigenstep." + layer.packageName() + "..");
        }
        for (Layer layer : LAYERS) {
            architecture = layer.allowed().isEmpty()
                    ? architecture.whereLayer(layer.name()).mayNotAccessAnyLayer()
                    : architecture
                            .whereLayer(layer.name())
                            .mayOnlyAccessLayers(layer.allowed().toArray(String[]::new));
        }
        architecture.ensureAllClassesAreContainedInArchitecture().check(PRODUCT);
    }

    @Test
    void thePackagesOfTheCommandHaveNoCycle() {
        slices().matching("io.eigenstep.cli.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theInternalsTakeOnlyCallbacksAndEnumsFromTheApi() {
        noClasses()
                .that()
                .resideInAPackage("io.eigenstep.internal..")
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("io.eigenstep")
                        .and(DescribedPredicate.not(JavaClass.Predicates.belongToAnyOf(
                                RightHandSide.class,
                                RangedRightHandSide.class,
                                DenseJacobian.class,
                                SparseJacobian.class,
                                EjmlJacobian.class,
                                Preconditioner.class,
                                StopRule.class,
                                Switching.class,
                                Event.Condition.class,
                                Event.Reset.class,
                                LinearSolver.class,
                                Norm.class,
                                FailureReason.class))))
                .check(PRODUCT);
    }

    @Test
    void methodsDoNotDependOnThreadsOrMatrixFormats() {
        noClasses()
                .that()
                .resideInAnyPackage("io.eigenstep.internal.method..", "io.eigenstep.internal.step")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "java\\.lang\\.Thread|java\\.util\\.concurrent\\..*" + "|.*\\.linalg\\.(?!Vectors|RowSweep).*")
                .check(PRODUCT);
    }

    @Test
    void theCoreReadsAClockOnlyForTheTimeLimit() {
        noClasses()
                .that()
                .resideInAnyPackage("io.eigenstep", "io.eigenstep.internal..")
                .and()
                .doNotHaveSimpleName("Cancellation")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(PRODUCT);
    }

    @Test
    void theLibraryPrintsNothing() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.eigenstep.cli..")
                .should(ACCESS_STANDARD_STREAMS)
                .check(PRODUCT);
    }

    @Test
    void theExpressionCodeDoesNotDependOnFileFormats() {
        classes()
                .that()
                .resideInAnyPackage(
                        "..models.internal.expression", "..models.internal.compiler", "..models.internal.switches")
                .should()
                .onlyDependOnClassesThat()
                .resideOutsideOfPackages("io.eigenstep.models", "..internal.format..", "..internal.text")
                .check(PRODUCT);
    }
}
