//! The fast kernel in WGSL. A dispatch takes each ray a bounded number of steps, and parks those that need more.

use glam::{Mat4, Vec4};

use super::hit::Hit;
use super::kernel::{self, Connection, Exterior, Form, Kernel, Parameters, Ray};
use super::setup::TraceSetup;
use crate::camera::{Eye, Photon, Viewport};
use crate::error::Result;
use crate::gpu::wgsl::{constants, files, shared_struct};
use crate::gpu::{Binding, Engine, Gpu, Recording, SLICE, Shader, is_software};
use crate::progress::Progress;

/// The most rays in one dispatch, since each may need a place to be parked.
pub const MOST_PARKED: u32 = 1 << 17;
/// The fewest and the most steps that a ray takes in one dispatch. Few rays need more than the most. It also stays far
/// below the 65,535 turns after which Mesa's software drivers silently end all of a shader's loops.
pub const STEPS_PER_DISPATCH: [u32; 2] = [4, 96];
/// A kernel below this many operations gains from having its stages unrolled, on a software driver.
const UNROLL_BELOW: usize = 1000;
/// Roughly the integrator's own operations for each evaluation, for the first guess of a shader's cost.
const STEPPING_OPERATIONS: usize = 300;
/// An eye has one pupil, or 3 × 3 in all-round stereo.
const MOST_PUPILS: usize = 9;

shared_struct! {
    /// An unfinished ray, as it is saved (parked) between dispatches. Its hit does not depend on where that happens.
    pub struct Path {
        pub y: Ray,
        pub slope: Ray,
        pub wanted_step: f32,
        pub sweep: f32,
        pub sheet: u32,
        pub steps: u32,
        pub constraint_error: f32,
        pub disk_shift: f32,
        /// A fate, or one of the stages before it that `rays.wgsl` names.
        pub fate: u32,
        pub chart: u32,
    }
}

shared_struct! {
    pub struct PairParameters {
        pub charts: [Parameters; 3],
        pub world: Exterior,
    }
}

shared_struct! {
    /// Where an eye receives its photons. The kernel's variables are linear in (right, up, forward − 1, 1) of the line of
    /// sight: in that form they keep their precision for a distant camera, and for one just above the horizon.
    pub struct Pupil {
        pub l_and_p_r: Mat4,
        pub p_v: Vec4,
        pub n_and_height: Vec4,
        pub v: f32,
        pub padding: [f32; 3],
    }
}

shared_struct! {
    /// The `count` rays that a dispatch is given as a list.
    pub struct Listed {
        pub count: u32,
        pub most_steps: u32,
    }
}

/// A kernel, set up for a device.
pub struct GpuKernel {
    pub(super) kernel: Kernel,
    /// Whether the tide's numbers are copied to private memory, and not read in place.
    pub(super) copies_tide: bool,
}

impl GpuKernel {
    pub fn new(gpu: &Gpu, setup: &TraceSetup) -> Self {
        Self { kernel: Kernel::new(setup), copies_tide: is_software(&gpu.info) }
    }

    fn form(&self) -> Form {
        self.kernel.charts[0].form
    }

    fn has_disk(&self) -> bool {
        self.kernel.charts[0].parameters.disk_outer > 0.0
    }

    /// The generated kernel, and how it reads the tide.
    fn flow_source(&self) -> String {
        let (form, is_pair) = (self.form(), self.form().is_pair());
        let shape = constants!(PAIR = is_pair, VARYING = form.is_varying(), TIDE_VECTORS = form.stride() / 4);
        let mut structs = Ray::declaration() + &Parameters::declaration();
        if is_pair {
            structs += &(Exterior::declaration() + &PairParameters::declaration());
            structs += &constants!(EXTERIOR_VECTORS = Form::Exterior.stride() / 4);
        }
        let tide = match (is_pair, self.copies_tide) {
            (false, false) => files!("trace/single", "trace/tide_in_place"),
            (false, true) => files!("trace/single", "trace/tide_copied"),
            (true, false) => files!("trace/matched", "trace/matched_in_place"),
            (true, true) => files!("trace/matched", "trace/matched_copied"),
        };
        let generated: String = form.routines().iter().map(|routine| routine.wgsl).collect();
        [&shape, &structs, &kernel::constants::wgsl(), &generated, tide, files!("trace/state")].concat()
    }

    fn name(&self, entry: &str) -> String {
        let (disk, copied) =
            (if self.has_disk() { "_disk" } else { "" }, if self.copies_tide { "_copied" } else { "" });
        format!("{entry}_{}{disk}{copied}", self.form().name())
    }

    /// A shader that follows rays. `entry` gives the WGSL that starts them, and whose bindings follow [`Self::bindings`].
    pub fn shader(&self, name: &str, entry: fn() -> String) -> Shader<impl Fn() -> String> {
        let operations = self.form().operations();
        let source = move || {
            let unrolls = self.copies_tide && operations < UNROLL_BELOW;
            let choices = constants!(DISK = self.has_disk(), SOFTWARE = self.copies_tide, UNROLL = unrolls);
            let stepping = files!("trace/step", "trace/ending", "trace/rays");
            let legs = match (self.kernel.world, self.copies_tide) {
                (None, _) => files!("trace/single_rays", "trace/stages_private"),
                (Some(_), true) => files!("trace/exterior", "trace/pair", "trace/stages_private"),
                (Some(_), false) => files!("trace/exterior", "trace/pair", "trace/stages_shared"),
            };
            [&choices, &Path::declaration(), &Hit::wgsl(), &self.flow_source(), stepping, legs, &entry()].concat()
        };
        let operations = operations + STEPPING_OPERATIONS;
        Shader { name: self.name(name), stage: "tracing", workgroup: [64, 1], operations, source }
    }

    /// Bindings 1 to 3: the parameters, a rigid tide's constants or the exterior's windows, and the holes' windows.
    pub fn bindings(&self) -> Vec<Binding> {
        let charts = &self.kernel.charts;
        let Some(world) = self.kernel.world else {
            let (parameters, numbers) = (Binding::uniform(charts[0].parameters), &charts[0].numbers);
            return vec![parameters, Binding::table(&numbers[..self.form().stride()]), Binding::table(numbers)];
        };
        let parameters = PairParameters { charts: [0, 1, 2].map(|chart| charts[chart].parameters), world };
        let holes = [&charts[0].numbers[..], &charts[1].numbers].concat();
        vec![Binding::uniform(parameters), Binding::table(&charts[2].numbers), Binding::table(&holes)]
    }

    /// Room for so many parked rays.
    pub fn parking(engine: &Engine, rays: u32) -> crate::gpu::Pooled {
        engine.buffer::<Path>(rays as usize)
    }

    /// The WGSL of `photon`, which reads [`Self::eye_bindings`] at 4 and 5.
    pub fn eye_source() -> String {
        [&Viewport::wgsl(), &Pupil::declaration(), &constants!(MOST_PUPILS), files!("camera/eye")].concat()
    }

    pub fn eye_bindings(&self, eye: &Eye) -> [Binding; 2] {
        let pupil = |(event, reception): (glam::DVec4, glam::DMat4)| {
            let columns = [reception.x_axis, reception.y_axis, reception.z_axis, reception.z_axis + reception.w_axis];
            let rays = columns.map(|momentum| self.kernel.ray(Photon { chart: eye.frame.chart, event, momentum }));
            let l_and_p_r = Mat4::from_cols_array_2d(&rays.map(|ray| ray.l.extend(ray.p_r).to_array()));
            let (p_v, place) = (Vec4::from_array(rays.map(|ray| ray.p_v)), rays[0]);
            Pupil { l_and_p_r, p_v, n_and_height: place.n.extend(place.height), v: place.v, padding: [0.0; 3] }
        };
        let mut pupils: Vec<Pupil> = eye.pupils().into_iter().map(pupil).collect();
        let uniforms = eye.viewport.uniforms(pupils.len() as u32);
        pupils.resize(MOST_PUPILS, Pupil::default());
        [Binding::uniform(uniforms), Binding::table(&pupils)]
    }

    pub(super) fn list_shader(&self) -> Shader<impl Fn() -> String> {
        let shader = self.shader("trace_list", || Listed::declaration() + files!("trace/list"));
        Shader { operations: shader.operations * 6 * STEPS_PER_DISPATCH[1] as usize, ..shader }
    }

    /// Traces rays that the host has made, as `probe` and `check` do.
    pub(super) fn trace(&self, gpu: &Gpu, rays: &[Ray], most_steps: u32, progress: Progress<'_>) -> Result<Vec<Hit>> {
        let (pipeline, mut engine) = (gpu.pipeline(&self.list_shader()), Engine::new(gpu.clone(), SLICE));
        let mut all = Vec::with_capacity(rays.len());
        for batch in rays.chunks(MOST_PARKED as usize) {
            let count = batch.len() as u32;
            let (starts, parked) = (Binding::table(batch), Self::parking(&engine, count));
            let hits = engine.buffer::<Hit>(batch.len());
            let mut recording = Recording::default();
            recording.clear(&parked, size_of::<Path>() * batch.len());
            recording.clear(&hits, size_of::<Hit>() * batch.len());
            let own = [
                Binding::uniform(Listed { count, most_steps }),
                starts,
                Binding::buffer(&parked),
                Binding::buffer(&hits),
            ];
            let mut rounds = 0..kernel::constants::MOST_STEPS as u32 / most_steps + 3;
            all.extend(loop {
                rounds.next().ok_or_else(|| gpu.failure("it did not complete its rays"))?;
                recording.dispatch_list(&pipeline, [&self.bindings()[..], &own].concat(), count);
                let found = gpu.block_on(engine.fetch::<Hit>(std::mem::take(&mut recording), &hits, 0..batch.len()))?;
                // A tag is zero until its ray has ended.
                if found.iter().all(|hit| hit.tag != 0) {
                    break found;
                }
            });
            progress.reach(all.len(), rays.len())?;
        }
        Ok(all)
    }

    pub(super) fn connection_shader(&self) -> Shader<impl Fn() -> String> {
        let source = || Connection::declaration() + &self.flow_source() + files!("trace/christoffel");
        Shader { name: self.name("christoffel"), stage: "tracing", workgroup: [1, 1], operations: 100_000, source }
    }

    pub(super) fn connection(&self, gpu: &Gpu, place: &Ray) -> Result<Connection> {
        let (mut engine, mut recording) = (Engine::new(gpu.clone(), SLICE), Recording::default());
        let answer = engine.buffer::<Connection>(1);
        let bindings = [self.bindings(), vec![Binding::table(&[*place]), Binding::buffer(&answer)]].concat();
        recording.dispatch_list(&gpu.pipeline(&self.connection_shader()), bindings, 1);
        Ok(gpu.block_on(engine.fetch(recording, &answer, 0..1))?[0])
    }
}
