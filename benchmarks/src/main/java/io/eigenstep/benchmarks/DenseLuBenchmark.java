package io.eigenstep.benchmarks;

import io.eigenstep.internal.linalg.dense.ComplexLu;
import io.eigenstep.internal.linalg.dense.DenseLu;
import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import io.eigenstep.internal.work.Workers;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.LUDecomposition_F64;
import org.ojalgo.OjAlgoUtils;
import org.ojalgo.matrix.decomposition.LU;
import org.ojalgo.matrix.store.R064Store;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Compares dense LU factorizations of a random matrix on one thread: eigenstep's kernels, OpenBLAS, EJML and ojAlgo.
 * Each time includes copying the matrix into the library's own storage.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(3)
public class DenseLuBenchmark {
    @Param({"1000", "2000"})
    int order;

    private double[] byColumns;
    private DenseLu lu;
    private double[] complexColumns;
    private ComplexLu complexLu;
    private String kernelName;
    private DMatrixRMaj ejmlMatrix;
    private LUDecomposition_F64<DMatrixRMaj> ejml;
    private R064Store ojAlgoMatrix;
    private LU<Double> ojAlgo;

    @Setup
    public void prepare() {
        OjAlgoUtils.limitThreadsTo(1);
        byColumns = new Random(1).doubles((long) order * order, -1, 1).toArray();
        lu = new DenseLu(order, Workers.SERIAL);
        complexColumns = new Random(2).doubles(2L * order * order, -1, 1).toArray();
        complexLu = new ComplexLu(order, Workers.SERIAL);
        kernelName = RealRecursiveLu.kernelName(RealRecursiveLu.operations(order, order));
        ejmlMatrix = new DMatrixRMaj(order, order, false, byColumns);
        ejml = DecompositionFactory_DDRM.lu(order, order);
        ojAlgoMatrix = R064Store.wrap(byColumns, order);
        ojAlgo = LU.R064.make(ojAlgoMatrix);
    }

    @Benchmark
    @Fork(value = 3, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
    public boolean vectorKernel() {
        return factorWith("vector");
    }

    @Benchmark
    public boolean plainKernel() {
        return factorWith("plain");
    }

    @Benchmark
    public int openBlas(OpenBlas library) {
        return library.factor(byColumns, order);
    }

    @Benchmark
    @Fork(value = 3, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
    public boolean complexVectorKernel() {
        return complexPlainKernel();
    }

    @Benchmark
    public boolean complexPlainKernel() {
        for (int j = 0; j < order; j++) {
            System.arraycopy(complexColumns, 2 * j * order, complexLu.column(j), 0, 2 * order);
        }
        return complexLu.factor();
    }

    @Benchmark
    public int complexOpenBlas(OpenBlas library) {
        return library.factor(complexColumns, order);
    }

    @Benchmark
    public boolean ejml() {
        return ejml.decompose(ejmlMatrix);
    }

    @Benchmark
    public boolean ojAlgo() {
        return ojAlgo.decompose(ojAlgoMatrix);
    }

    private boolean factorWith(String kernel) {
        if (!kernelName.equals(kernel)) {
            throw new IllegalStateException("this JVM chose the " + kernelName + " kernel");
        }
        for (int j = 0; j < order; j++) {
            System.arraycopy(byColumns, j * order, lu.column(j), 0, order);
        }
        return lu.factor();
    }
}
