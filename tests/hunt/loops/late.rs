// Takes the place of `closed_loop!`, and runs the same analysis as machine code, which is far quicker than a constant.

macro_rules! closed_loop {
    (struct L $(($($controller:tt)*))? { $($keys:tt)* }) => {
        fn proof() -> surefix::BlockCertificate {
            use surefix::__private::{Keys, controller, design_closed_loop, entries};
            let keys = const { Keys { name: "L", entries: entries!(surefix $($keys)*) } };
            let control = const { controller!(surefix [$($($controller)*)?] $($keys)*) };
            let design = Box::leak(Box::new(design_closed_loop(keys, control)));
            design.bounds().prove();
            design.certificate()
        }
    };
}
