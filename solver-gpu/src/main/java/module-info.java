/** The CUDA backend of eigenstep, which factors and solves dense linear systems on NVIDIA GPUs. */
@SuppressWarnings({"module", "requires-automatic"})
module io.eigenstep.gpu {
    requires transitive io.eigenstep;
    requires jcublas;
    requires jcuda;
    requires jcusolver;

    exports io.eigenstep.gpu;
}
