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
import io.eigenstep.RightHandSide;
import io.eigenstep.SparseJacobian;
import io.eigenstep.StopRule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Checks the compiled classes against the dependency rules of docs/architecture.md, with ArchUnit. The test is in the
 * command-line module because all modules that the rules cover are on that module's class path.
 */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.eigenstep");

    /** Each layer of the core, by its package below {@code io.eigenstep.internal}, with the layers that it may use. */
    private static final List<String> CORE_LAYERS = List.of(
            "driver: api event method step contractivity newton jacobian linsolve problem tolerance linalg work",
            "event: api problem linalg",
            "method: api step contractivity newton formula problem tolerance linalg",
            "step: api contractivity newton formula problem tolerance linalg",
            "contractivity: api jacobian linsolve problem tolerance linalg",
            "newton: jacobian linsolve problem tolerance linalg work",
            "jacobian: api linsolve problem tolerance linalg work",
            "linsolve: api linalg work",
            "problem: api tolerance linalg",
            "tolerance: linalg",
            "linalg: work",
            "formula:",
            "work:");

    /**
     * Each checked module outside the core, by its package below {@code io.eigenstep}, with the layers that it may use.
     */
    private static final List<String> MODULE_LAYERS = List.of(
            "cli: api models problems parallel gpu",
            "models: api",
            "problems: api",
            "parallel: api work",
            "gpu: api work");

    @Test
    void eachLayerDependsOnlyOnItsAllowedLayers() {
        LayeredArchitecture architecture = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("api")
                .definedBy("io.eigenstep");
        List<String> lines =
                Stream.concat(CORE_LAYERS.stream(), MODULE_LAYERS.stream()).toList();
        for (String line : lines) {
            String layer = line.split(":")[0];
            String parent = CORE_LAYERS.contains(line) ? "io.eigenstep.internal." : "io.eigenstep.";
            architecture = architecture.layer(layer).definedBy(parent + layer + "..");
        }
        for (String line : lines) {
            String[] words = line.split(":? |:");
            String[] allowed = Arrays.copyOfRange(words, 1, words.length);
            architecture = allowed.length == 0
                    ? architecture.whereLayer(words[0]).mayNotAccessAnyLayer()
                    : architecture.whereLayer(words[0]).mayOnlyAccessLayers(allowed);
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
                                DenseJacobian.class,
                                SparseJacobian.class,
                                EjmlJacobian.class,
                                Preconditioner.class,
                                StopRule.class,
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
                .haveNameMatching("java\\.lang\\.Thread|java\\.util\\.concurrent\\..*|.*\\.linalg\\.(?!Vectors).*")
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
